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

}  // namespace

Comb comb_in(std::span<const double> polynomial, std::size_t formant_order) {
    const auto head = polynomial.first(formant_order + 1);
    const double head_energy = std::inner_product(head.begin(), head.end(), head.begin(), 0.0);
    const auto gain_at = [&](std::size_t lag) {
        const auto tail = polynomial.subspan(lag, std::min(head.size(), polynomial.size() - lag));
        return std::inner_product(tail.begin(), tail.end(), head.begin(), 0.0) / head_energy;
    };

    std::size_t best = 0;
    double gain = 0;
    for (std::size_t lag = head.size(); lag < polynomial.size(); ++lag) {
        if (const double fitted = gain_at(lag); fitted < gain) {
            gain = fitted;
            best = lag;
        }
    }
    if (best == 0) return {};

    const double before = gain_at(best - 1);
    const double after = gain_at(best + 1);
    const double curvature = before - 2 * gain + after;
    const double fraction = curvature > 0 ? (before - after) / (2 * curvature) : 0;
    return {.period = static_cast<double>(best) + std::clamp(fraction, -0.5, 0.5),
            .gain = std::max(gain, -strongest_gain)};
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
