// Runs a chord's resonators backwards through the lookahead.
#pragma once

#include <span>
#include <vector>

#include "dsp/history.h"
#include "dsp/tick.h"
#include "engine/chord/chord_bank.h"
#include "engine/chord/voices.h"

namespace teasel {

/// With the forward pass after it, each notch is double and has no phase. It then cancels a decay
/// or a beat, which one notch trails, and takes half as much noise.
///
/// It works a stretch at a time, a few ticks of it in each tick, so that the load stays level:
///
///     due ├── playing ──┼── stretch ──┼ overlap ┼──── run-up ────┤ newest
class BackwardPass {
public:
    /// With less, the bank would not have settled by the end of its run-up.
    static constexpr double least_seconds = 0.02;

    BackwardPass(double sample_rate, int latency);

    /// How many ticks after the one that is due the next stretch ends.
    [[nodiscard]] int ticks_ahead() const noexcept { return 2 * stretch_; }

    /// What is left of the tick that is due. Call it once a tick, before that tick's input.
    /// `chord` is the one `ticks_ahead` from now.
    dsp::Tick next(const dsp::History& input, const Chord& chord, const Voices& voices) noexcept;

private:
    int stretch_;  // In ticks, like the next three.
    int overlap_;
    int length_;  // Of one run.
    int played_ = 0;
    int done_ = 0;
    ChordBank bank_;
    std::vector<dsp::Tick> playing_;
    std::vector<dsp::Tick> coming_;
};

}  // namespace teasel
