// How a MIDI knob's travel covers a parameter's range.
#pragma once

#include <cstdint>

#include "engine/parameters.h"

namespace teasel {

/// 0 is the minimum and 127 the maximum. Where the range has two sides, 64 is exactly neutral.
/// Below that a gain falls like a fader: -12 dB at 32, -24 dB at 16, and `off` at 0.
float controller_value(Parameter id, std::uint8_t value) noexcept;

}  // namespace teasel
