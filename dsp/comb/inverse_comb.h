// The allpass inverse comb: a notch at every multiple of a moving pitch, with no delay.
#pragma once

#include <optional>

#include "dsp/comb/allpass_delay.h"
#include "dsp/history.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// (1 + α)/2 · (1 − A) / (1 − αA), where A delays by one period.
///
/// With a `feedback` (α) of 0 this is the comb of Välimäki, Ilmoniemi and Huotilainen. More narrows
/// the notches: less noise goes with the tone, but more of an unsteady tone is left.
class InverseComb {
public:
    InverseComb(double longest_period, std::optional<int> allpass_order);

    /// Starts afresh at `period`, taking the input before `now` for the tone so far.
    void restart(const float* now, double period) noexcept;
    void tune(MovingLength period, float feedback) noexcept;
    void filter(const Tick& input, Tick& residual) noexcept;
    void advance() noexcept;

    /// The tone's mean over the last `period`, in which its partials cancel. A comb takes an offset
    /// for partial 0, and this is that partial.
    [[nodiscard]] float offset(double period) const noexcept;

    /// How much deeper than the period the history given to `restart` must be.
    [[nodiscard]] int depth_margin() const noexcept { return delay_.depth_margin(); }

private:
    AllpassDelay delay_;
    History tone_;
    Slide feedback_;
};

}  // namespace teasel::dsp
