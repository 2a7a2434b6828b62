#include "dsp/noise/pole_pairs.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <utility>

namespace teasel::dsp {
namespace {

using Complex = std::complex<double>;

Complex inverse(Complex z) {
    return std::conj(z) / (std::norm(z) + 1e-300);
}

// Aberth's method: Newton's steps, with each root pushed away from the others.
std::vector<Complex> roots_of(std::span<const double> polynomial) {
    constexpr int most_rounds = 60;
    constexpr double settled = 1e-9;
    std::vector<Complex> roots(polynomial.size() - 1);
    // The start is lopsided, because a conjugate pair could never part into two real roots.
    const double spacing = 2 * std::numbers::pi / static_cast<double>(roots.size());
    for (double place = 0.3; Complex& root : roots) root = std::polar(0.9, spacing * place++);

    double longest_step = 1;
    for (int round = 0; round < most_rounds && longest_step > settled * settled; ++round) {
        longest_step = 0;
        for (Complex& root : roots) {
            Complex value;
            Complex slope;
            for (const double coefficient : polynomial) {
                slope = slope * root + value;
                value = value * root + coefficient;
            }
            Complex repulsion;
            for (const Complex other : roots) repulsion += inverse(root - other);
            const Complex step = value * inverse(slope - value * repulsion);
            root -= step;
            longest_step = std::max(longest_step, std::norm(step));
        }
    }
    return roots;
}

Complex stable(Complex pole) {
    constexpr double largest_radius = 0.99999;
    const double radius = std::abs(pole);
    if (!std::isfinite(radius)) return 0;
    return radius > largest_radius ? pole * (largest_radius / radius) : pole;
}

// Every other one first, and so on within each half. Neighbours in a row would pile up a huge
// resonance for later cells to cancel, which they fail to do while they move.
// NOLINTNEXTLINE(misc-no-recursion): each call halves a few pairs.
void interleave(std::span<PolePair> pairs) {
    if (pairs.size() < 3) return;
    const std::vector<PolePair> sorted(pairs.begin(), pairs.end());
    const std::size_t half = (pairs.size() + 1) / 2;
    for (std::size_t n = 0; n < pairs.size(); ++n) pairs[n % 2 * half + n / 2] = sorted[n];
    interleave(pairs.first(half));
    interleave(pairs.subspan(half));
}

}  // namespace

std::vector<PolePair> pole_pairs(std::span<const double> denominator) {
    constexpr double off_axis = 1e-7;
    std::vector<Complex> poles = roots_of(denominator);
    std::ranges::transform(poles, poles.begin(), stable);
    std::ranges::sort(poles, {}, [](Complex pole) { return pole.imag(); });

    // Conjugates now face each other from the two ends, and the real poles are in the middle.
    std::vector<PolePair> pairs;
    for (std::size_t n = 0; n < poles.size() / 2; ++n) {
        const Complex low = poles[n];
        const Complex high = poles[poles.size() - 1 - n];
        pairs.push_back(high.imag() > off_axis
                            ? PolePair{-2 * high.real(), std::norm(high)}
                            : PolePair{-low.real() - high.real(), low.real() * high.real()});
    }
    std::ranges::sort(pairs, {}, &PolePair::a1);
    interleave(pairs);
    return pairs;
}

}  // namespace teasel::dsp
