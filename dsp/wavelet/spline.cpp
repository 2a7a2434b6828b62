#include "dsp/wavelet/spline.h"

#include <algorithm>
#include <array>

namespace teasel::dsp {
namespace {

/// The four knots that count at one place.
struct Blend {
    Blend(double place, std::size_t spacing) noexcept {
        const double along = place / static_cast<double>(spacing);
        first = static_cast<std::size_t>(along);
        const double t = along - static_cast<double>(first);
        const double s = 1 - t;
        constexpr double sixth = 1.0 / 6;
        weights = {sixth * s * s * s, 4 * sixth + t * t * (t / 2 - 1),
                   4 * sixth + s * s * (s / 2 - 1), sixth * t * t * t};
    }

    std::size_t first;
    std::array<double, 4> weights;
};

}  // namespace

// Starts on the points, and then spreads what is left of them over the knots a few times. Unlike an
// exact solution, that cannot throw out an end knot which few points hold in place.
Spline Spline::through(std::span<const double> points, std::size_t spacing) {
    constexpr int rounds = 12;
    const std::size_t last = points.size() - 1;
    const std::size_t reach = std::min(spacing, last);
    const double first_slope = (points[reach] - points[0]) / static_cast<double>(reach);
    const double last_slope = (points[last] - points[last - reach]) / static_cast<double>(reach);

    Spline spline{spacing, {points[0] - first_slope * static_cast<double>(spacing)}};
    for (std::size_t n = 0; spline.knots.size() < knots_for(last, spacing); n += spacing) {
        spline.knots.push_back(
            n <= last ? points[n] : points[last] + last_slope * static_cast<double>(n - last));
    }
    for (int round = 0; round < rounds; ++round) {
        Series errors(spline.knots.size());
        Series weights(spline.knots.size(), 0.1);
        for (std::size_t n = 0; n <= last; ++n) {
            const double error = points[n] - spline.at(static_cast<double>(n));
            const Blend blend(static_cast<double>(n), spacing);
            for (std::size_t i = 0; i < blend.weights.size(); ++i) {
                errors[blend.first + i] += blend.weights[i] * error;
                weights[blend.first + i] += blend.weights[i];
            }
        }
        for (std::size_t i = 0; i < errors.size(); ++i) spline.knots[i] += errors[i] / weights[i];
    }
    return spline;
}

double Spline::at(double place) const noexcept {
    const Blend blend(place, spacing);
    return std::inner_product(blend.weights.begin(), blend.weights.end(), &knots[blend.first], 0.0);
}

void Spline::sample(std::size_t from, std::span<double> values) const noexcept {
    const double* k = &knots[from / spacing];
    const double value = (k[0] + 4 * k[1] + k[2]) / 6;
    const double slope = (k[2] - k[0]) / 2;
    const double bend = (k[0] + k[2]) / 2 - k[1];
    const double twist = (k[3] - k[0]) / 6 + (k[1] - k[2]) / 2;
    const double start = static_cast<double>(from % spacing) / static_cast<double>(spacing);
    const double step = 1 / static_cast<double>(spacing * values.size());
    for (int n = 0; n < static_cast<int>(values.size()); ++n) {
        const double t = start + step * n;
        values[n] = value + t * (slope + t * (bend + t * twist));
    }
}

}  // namespace teasel::dsp
