// Gives white noise the envelope of another white signal, frame by frame.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/tick.h"

namespace teasel::dsp {

/// Quick enough to pass the pulse in each period of a reed or a bow. White noise stays white
/// however fast its level moves, so the speed costs nothing in the spectrum.
class TransientFollower {
public:
    [[nodiscard]] Tick process(const Tick& white, const Tick& desired) noexcept {
        std::array<float, tick_frames + lag> powers{};
        for (int n = 0; n < tick_frames; ++n) {
            powers[n] = power_ = (1 - speed) * power_ + speed * desired[n] * desired[n];
        }
        if (power_ < silence) power_ = 0;

        // All of the tick is known, so most frames can look ahead by the average's own lag.
        std::fill_n(&powers[tick_frames], lag, power_);
        Tick output;
        for (int n = 0; n < tick_frames; ++n) output[n] = std::sqrt(powers[n + lag]) * white[n];
        return output;
    }

private:
    // Any quicker, and chance peaks of the two signals multiply into crackle.
    static constexpr float speed = 0.2F;
    static constexpr int lag = 4;  // (1 − speed) / speed
    static constexpr float silence = 1e-24F;

    float power_ = 0;
};

}  // namespace teasel::dsp
