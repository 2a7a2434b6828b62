// The settings that the wavelet model's tests play with.
#pragma once

#include "tests/engine/noise/noise_rig.h"

namespace teasel::test::sidebands {

inline constexpr double hz = 440;
inline constexpr NoiseControls wavelet{.period = rate / hz, .wavelet = 1};
inline constexpr NoiseControls unpitched{.wavelet = 1};

inline Playing with(NoiseControls controls, bool control = true) {
    return {.control = control, .controls = [controls](double) { return controls; }};
}

}  // namespace teasel::test::sidebands
