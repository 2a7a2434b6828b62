// The audio of one tick, from input to output.
//
//   in ─┬─► pitch follower ─────────┐ period, confidence
//       └─► history ─┬─► separator ◄┘─► tone, reshaped tone ─► mixer ─► out
//                    └───────────────────────────────────────────┘
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "dsp/history.h"
#include "engine/engine.h"
#include "engine/gains.h"
#include "engine/live_separator.h"
#include "engine/lookahead.h"
#include "engine/mixer.h"
#include "engine/pitch_follower.h"
#include "engine/separation.h"

namespace teasel {

class SignalPath {
public:
    explicit SignalPath(const EngineConfig& config);

    void begin_tick(const PitchCue& cue, const Stems& stems, const Gains& gains) noexcept;
    /// Processes `run`, which lies at frame `offset` of the block.
    void process(const Block& block, const Stems& stems, std::size_t offset, Run run,
                 const Gains& gains) noexcept;
    void end_tick() noexcept;

    [[nodiscard]] int latency() const noexcept { return latency_; }
    [[nodiscard]] const Pitch& pitch() const noexcept { return pitch_; }
    [[nodiscard]] float confidence() const noexcept { return confidence_.to; }

    void control() {
        follower_.control();
        mixer_.noise_model().control();
    }
    [[nodiscard]] std::uint64_t designs_swapped() noexcept {
        return mixer_.noise_model().designs_swapped();
    }

private:
    void take_input(const Block& block, std::size_t offset, Run run) noexcept;
    void write_stems(const Stems& stems, int channel, std::size_t offset, Run run) const noexcept;

    int channels_;
    int latency_;
    PitchFollower follower_;
    LiveSeparator live_;
    std::optional<Lookahead> lookahead_;
    Mixer mixer_;
    std::vector<dsp::History> dry_;
    std::vector<dsp::History> heard_;  // The same, less any sample that would poison a filter.

    Pitch incoming_;
    Pitch pitch_;
    dsp::Slide comb_share_{1, 1};
    dsp::Slide confidence_;
    Separation parts_;
};

}  // namespace teasel
