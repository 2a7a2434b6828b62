#include "dsp/noise/comb_fit.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

namespace teasel::dsp {
namespace {

// A pure tone would otherwise be fitted with a comb that never dies away.
constexpr double strongest_gain = 0.9;

// Through a sinc with a parabolic window.
double between_lags(std::span<const double> values, double place) {
    constexpr std::size_t reach = 8;
    const auto below = static_cast<std::size_t>(place);
    const double fraction = place - static_cast<double>(below);
    if (fraction == 0) return values[below];

    double sum = 0;
    for (std::size_t n = below + 1 - std::min(below + 1, reach);
         n <= below + reach && n < values.size(); ++n) {
        const double distance = place - static_cast<double>(n);
        const double sign = (n + below) % 2 == 0 ? 1 : -1;
        sum += sign * values[n] * (1 / distance - distance / (reach * reach));
    }
    return sum * std::sin(std::numbers::pi * fraction) / std::numbers::pi;
}

}  // namespace

Comb comb_in(std::span<const double> polynomial, std::size_t formant_order) {
    const auto head = polynomial.first(formant_order + 1);
    const double head_energy = std::inner_product(head.begin(), head.end(), head.begin(), 0.0);
    const auto gain_at = [&](std::size_t lag) {
        const auto tail = polynomial.subspan(lag, std::min(head.size(), polynomial.size() - lag));
        return std::inner_product(tail.begin(), tail.end(), head.begin(), 0.0) / head_energy;
    };

    std::vector<double> gains(polynomial.size());
    for (std::size_t lag = head.size(); lag < gains.size(); ++lag) gains[lag] = gain_at(lag);

    // The dip at L can be narrower than a frame, so whole lags alone may step over it.
    constexpr std::size_t fineness = 8;
    Comb best;
    for (std::size_t place = fineness * head.size(); place < fineness * gains.size(); ++place) {
        const double period = static_cast<double>(place) / fineness;
        const double gain = between_lags(gains, period);
        if (gain < best.gain) best = {period, gain};
    }
    best.gain = std::max(best.gain, -strongest_gain);
    return best;
}

CombFit::CombFit(std::size_t frame_size, std::vector<double> lag_window)
    : fft_(frame_size), lag_window_(std::move(lag_window)), ripple_(frame_size / 2 + 1, 1) {}

AllPoleModel CombFit::formants(std::span<const double> power, Comb comb, std::size_t order) {
    tune(comb.period);
    const auto bins = fft_.bins();
    for (std::size_t k = 0; k < bins.size(); ++k) {
        bins[k] = power[k] * (1 + comb.gain * (comb.gain + 2 * ripple_[k]));
    }
    fft_.inverse();

    const auto unscaled = fft_.samples();
    std::vector<double> lags(std::min(order + 1, lag_window_.size()));
    for (std::size_t lag = 0; lag < lags.size(); ++lag) {
        lags[lag] = lag_window_[lag] * unscaled[lag] / unscaled[0];
    }
    return levinson(lags);
}

// Each of the two filters is linear while the other is held, so they are solved in turn.
Comb CombFit::comb_at(double period, std::span<const double> power, std::size_t order) {
    constexpr int rounds = 2;
    Comb comb{.period = period};
    const auto samples = fft_.samples();
    if (2 * period >= static_cast<double>(samples.size())) return comb;

    for (int round = 0; round < rounds; ++round) {
        const AllPoleModel held = formants(power, comb, order);
        std::fill(std::ranges::copy(held.denominator, samples.begin()).out, samples.end(), 0);
        fft_.forward();

        const auto bins = fft_.bins();
        double whole = 0;
        double repeating = 0;
        for (std::size_t k = 0; k < bins.size(); ++k) {
            const double whitened = power[k] * std::norm(bins[k]);
            whole += whitened;
            repeating += whitened * ripple_[k];
        }
        if (whole > 0) comb.gain = std::clamp(-repeating / whole, -strongest_gain, strongest_gain);
    }
    return comb;
}

void CombFit::tune(double period) {
    if (std::exchange(period_, period) == period) return;
    const auto nyquist_bin = static_cast<double>(ripple_.size() - 1);
    ripple_[1] = std::cos(std::numbers::pi * period / nyquist_bin);
    for (std::size_t k = 2; k < ripple_.size(); ++k) {
        ripple_[k] = 2 * ripple_[1] * ripple_[k - 1] - ripple_[k - 2];
    }
}

}  // namespace teasel::dsp
