// Moves a value to its target in a straight line, so that a change is not heard as a click.
#pragma once

#include <algorithm>

#include "dsp/tick.h"

namespace teasel::dsp {

class Ramp {
public:
    explicit constexpr Ramp(float value = 0) noexcept : slide_{value, value}, target_(value) {}

    /// Begins a tick. A new target is reached, exactly, in `ticks` of them.
    constexpr void move(float target, int ticks) noexcept {
        if (target != target_) {
            target_ = target;
            ticks_left_ = ticks;
        }
        const float step =
            ticks_left_ > 1 ? (target_ - slide_.to) / static_cast<float>(ticks_left_) : 0;
        slide_.move_to(ticks_left_ > 1 ? slide_.to + step : target_);
        if (ticks_left_ > 0) --ticks_left_;
    }

    /// Lets the move under way take no more than `ticks`.
    constexpr void hurry(int ticks) noexcept { ticks_left_ = std::min(ticks_left_, ticks); }

    [[nodiscard]] constexpr Slide slide() const noexcept { return slide_; }

private:
    Slide slide_;
    float target_;
    int ticks_left_ = 0;
};

/// From 0 to 1, and level at both ends. A fade with corners would be heard as a tick on a dull
/// note.
template <typename Real>
constexpr Real eased(Real x) noexcept {
    return x * x * (3 - 2 * x);
}

/// At least one.
constexpr int ticks_in(double seconds, double sample_rate) noexcept {
    return 1 + static_cast<int>(seconds * sample_rate / tick_frames);
}

}  // namespace teasel::dsp
