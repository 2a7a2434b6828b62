// The band in which a dispersion filter must be accurate.
#pragma once

#include <algorithm>

namespace teasel::dsp {

/// In cycles a frame: 20 kHz, or below 44.1 kHz the same share of the rate.
constexpr double dispersion_band(double sample_rate) noexcept {
    return 20000 / std::max(sample_rate, 44100.0);
}

}  // namespace teasel::dsp
