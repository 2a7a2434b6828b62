// Splits a melody's tone into single partials for the morph stage, with a bank of resonators.
#pragma once

#include <cstdint>
#include <vector>

#include "dsp/partials/partial_bank.h"
#include "engine/parts/banked_note.h"
#include "engine/parts/separation.h"

namespace teasel {

/// The bank glides from note to note. If it restarted, the unmorphed sound would be heard in a
/// slur.
class MelodyBank {
public:
    explicit MelodyBank(const EngineConfig& config);

    /// Begins a tick.
    void tune(const Pitch& pitch, int velocity) noexcept;
    /// Call it in place of `tune` while the partials are not needed. The bank then does no work.
    void stop() noexcept { ticks_left_ = 0; }
    void analyse(int channel, const dsp::Tick& tone) noexcept;
    void advance() noexcept;

    [[nodiscard]] BankedTone tone(int channel) const noexcept;

private:
    struct Channel {
        dsp::PartialBank bank;
        BankedNote note;
    };

    void follow(const dsp::MovingLength& heard) noexcept;

    double sample_rate_;
    int ring_ticks_;
    double jitter_kept_out_;
    dsp::Harmonics harmonics_;
    std::vector<Channel> channels_;
    BankedNote note_;
    double period_ = 0;
    double certainty_ = 1;  // A doubtful note is morphed less.
    int ticks_left_ = 0;    // Until the bank stops, unless a pitch comes.
};

}  // namespace teasel
