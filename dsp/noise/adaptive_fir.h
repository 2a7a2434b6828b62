// An FIR filter of white noise that chases another signal, by normalised least mean squares.
#pragma once

#include <array>

#include "dsp/tick.h"

namespace teasel::dsp {

/// It can never catch an unrelated signal, but its taps grow and shrink with that signal's power.
/// So its output is new white noise, with the other's envelope about `taps` frames late.
class AdaptiveFir {
public:
    static constexpr int taps = 16;

    [[nodiscard]] Tick process(const Tick& white, const Tick& desired) noexcept;

private:
    std::array<float, taps> weights_{};
    std::array<float, taps + tick_frames> input_{};
};

}  // namespace teasel::dsp
