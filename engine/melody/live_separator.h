// Separates a melody with no delay: runs a comb for each channel, and crossfades between notes.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/history.h"
#include "dsp/ramp.h"
#include "engine/config.h"
#include "engine/melody/comb_separator.h"
#include "engine/parts/gains.h"
#include "engine/parts/separation.h"

namespace teasel {

/// A comb cannot jump to another period without a click. So there are two sets of combs, called
/// voices, and a new note starts on the idle one while the other fades out.
class LiveSeparator {
public:
    LiveSeparator(const EngineConfig& config, double longest_period);

    /// How many frames of the input's history it reads.
    [[nodiscard]] int depth() const noexcept { return depth_; }

    /// Begins the tick that lies `delay` frames back in `input`. While no tone is `wanted` the
    /// combs rest, and afterwards they start as they do on a new note.
    void tune(const Pitch& pitch, std::span<const dsp::History> input, int delay,
              const Gains& gains, const Separation& wanted) noexcept;
    void separate(int channel, const dsp::Tick& input, const Gains& gains, dsp::Slide share,
                  Separation& out) noexcept;
    void advance() noexcept;

    [[nodiscard]] dsp::Slide confidence() const noexcept;

private:
    struct Voice {
        std::vector<CombSeparator> channels;
        Pitch pitch;
        dsp::Ramp confidence;
        bool running = false;
    };

    int attack_ticks_;
    int release_ticks_;
    std::array<Voice, 2> voices_;
    int lead_ = 0;
    int depth_ = 0;
};

}  // namespace teasel
