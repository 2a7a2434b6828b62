// A spectral envelope as a discrete cepstrum: cosines along a frequency axis like the ear's.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace teasel {

/// An envelope is level above this.
inline constexpr double envelope_top_hz = 20000;

/// From 0 at 0 Hz to π at the top.
inline double envelope_angle(double hz) noexcept {
    constexpr double knee_hz = 200;
    return std::numbers::pi * std::log1p(std::min(hz, envelope_top_hz) / knee_hz) /
           std::log1p(envelope_top_hz / knee_hz);
}

/// Σ cepstrum[n] · cos(n · angle) in dB, by Clenshaw's recurrence.
inline double envelope_db(std::span<const float> cepstrum, double cos_angle) noexcept {
    double last = 0;
    double before_last = 0;
    for (auto n = cepstrum.size(); n-- > 0;) {
        const double next = cepstrum[n] + 2 * cos_angle * last - before_last;
        before_last = last;
        last = next;
    }
    return last - cos_angle * before_last;
}

}  // namespace teasel
