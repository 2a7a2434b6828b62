// Separates odd partials from even ones: after half a period, only the odd have changed sign.
#pragma once

#include <cstddef>
#include <cstring>
#include <optional>

#include "dsp/comb/allpass_delay.h"
#include "dsp/history.h"
#include "dsp/tick.h"

namespace teasel::dsp {

class HalfPeriodComb {
public:
    HalfPeriodComb(double longest_period, std::optional<int> allpass_order)
        : delay_(allpass_order),
          history_(static_cast<std::size_t>(longest_period / 2) + delay_.depth_margin()) {}

    /// Takes a tick of input. That is cheap, and must go on while nothing asks for `odd`.
    void write(const Tick& input) noexcept {
        std::memcpy(history_.now(), input.data(), sizeof input);
    }

    /// The even partials are the input less these.
    [[nodiscard]] Tick odd(MovingLength period) noexcept {
        // Half a period back is a quarter less far into a change of pitch than a whole one.
        const MovingLength half{period.frames * (0.5 + period.slope / 8), period.slope / 2};
        if (!ran_ && !ran_last_tick_) delay_.restart(history_.now(), half.frames);
        if (!ran_) delay_.tune(history_.now(), half);
        ran_ = true;

        Tick odd;
        delay_.read(history_.now(), 0, tick_frames, odd);
        for (int n = 0; n < tick_frames; ++n) odd[n] = (history_.now()[n] - odd[n]) / 2;
        return odd;
    }

    void advance() noexcept {
        history_.advance();
        if (ran_) delay_.advance();
        ran_last_tick_ = ran_;
        ran_ = false;
    }

    /// Takes the signal before `now` for the input so far.
    void restart(const float* now, double period) noexcept {
        history_.rewrite(now, static_cast<std::size_t>(period / 2) + delay_.depth_margin());
        ran_ = ran_last_tick_ = false;
    }

private:
    AllpassDelay delay_;
    History history_;
    bool ran_ = false;
    bool ran_last_tick_ = false;
};

}  // namespace teasel::dsp
