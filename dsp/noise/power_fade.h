// A crossfade between two unrelated sounds.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/tick.h"

namespace teasel::dsp {

/// Keeps the power, and has no corners: they would spread the bass into a quiet treble.
class PowerFade {
public:
    /// At rest on the first sound, or on the second.
    explicit PowerFade(bool second = false) noexcept
        : place_(second ? 1 : 0), first_{1 - place_, 1 - place_}, second_{place_, place_} {}

    /// Begins a tick, at a speed that would take `ticks` from end to end.
    void move(bool to_second, int ticks) noexcept {
        if (rests_on(to_second)) return;
        const float step = (to_second ? 1.0F : -1.0F) / static_cast<float>(ticks);
        place_ = std::clamp(place_ + step, 0.0F, 1.0F);
        first_.move_to(gain_at(1 - place_));
        second_.move_to(gain_at(place_));
    }

    [[nodiscard]] bool rests_on(bool second) const noexcept {
        return (second ? first_ : second_).rests_at(0);
    }

    [[nodiscard]] Tick mix(const Tick& first, const Tick& second) const noexcept {
        Tick sum;
        for (int n = 0; n < tick_frames; ++n)
            sum[n] = first_[n] * first[n] + second_[n] * second[n];
        return sum;
    }

private:
    static float gain_at(float x) noexcept { return x * std::sqrt(x * (10 + x * (6 * x - 15))); }

    float place_;
    Slide first_;
    Slide second_;
};

}  // namespace teasel::dsp
