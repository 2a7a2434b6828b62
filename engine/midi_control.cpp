#include "engine/midi_control.h"

#include <algorithm>
#include <cmath>

namespace teasel {

float controller_value(Parameter id, std::uint8_t value) noexcept {
    constexpr float middle = 64;
    constexpr float top = 127;
    const ParameterInfo& info = describe(id);
    const float position = std::min<float>(value, top);

    if (info.unit == Unit::toggle) return position >= middle ? 1 : 0;
    if (value == 0) return info.minimum;
    if (info.unit == Unit::factor) {
        return position < middle ? std::pow(info.minimum, 1 - position / middle)
                                 : std::pow(info.maximum, (position - middle) / (top - middle));
    }
    if (info.minimum >= 0) return std::lerp(info.minimum, info.maximum, position / top);
    if (position >= middle) return info.maximum * ((position - middle) / (top - middle));
    // The square law of MIDI volume: fine steps near neutral, and no jump into silence.
    if (info.unit == Unit::gain) return 40 * std::log10(position / middle);
    return info.minimum * (1 - position / middle);
}

}  // namespace teasel
