// An FIR filter of white noise that chases another signal, by normalised least mean squares.
#pragma once

#include <array>

#include "dsp/tick.h"

namespace teasel::dsp {

/// It can never catch an unrelated signal, but its taps grow and shrink with that signal's power.
/// So its output is new white noise, with the other's envelope about half of `taps` frames late.
class AdaptiveFir {
public:
    static constexpr int taps = 16;

    struct State {
        std::array<float, taps> weights{};
        /// The last tick of it stays 0, for vectors that reach into the future.
        std::array<float, taps + 3 * tick_frames> input{};
        Tick output{};
        Tick energies{};  ///< Of the input under the taps.
        /// [m][lag] is the product of the inputs under the taps at frames m and m + lag.
        std::array<Tick, tick_frames - 1> overlaps{};
    };

    /// Learns how far its last output was from `desired`, and then filters `white`.
    [[nodiscard]] const Tick& process(const Tick& white, const Tick& desired) noexcept;

private:
    alignas(64) State state_;
};

}  // namespace teasel::dsp
