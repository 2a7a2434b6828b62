// Gives white noise the envelope of another white signal, frame by frame.
#pragma once

#include <cmath>

#include "dsp/tick.h"

namespace teasel::dsp {

/// Quick enough to pass the pulse in each period of a reed or a bow. White noise stays white
/// however fast its level moves, so the speed costs nothing in the spectrum.
class TransientFollower {
public:
    [[nodiscard]] Tick process(const Tick& white, const Tick& desired) noexcept {
        Tick output;
        for (int n = 0; n < tick_frames; ++n) {
            power_ = (1 - speed) * power_ + speed * desired[n] * desired[n];
            output[n] = std::sqrt(power_) * white[n];
        }
        if (power_ < silence) power_ = 0;
        return output;
    }

private:
    // Any quicker, and chance peaks of the two signals multiply into crackle.
    static constexpr float speed = 0.2F;
    static constexpr float silence = 1e-24F;

    float power_ = 0;
};

}  // namespace teasel::dsp
