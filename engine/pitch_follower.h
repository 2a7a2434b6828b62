// Decides which note is sounding, from MIDI and from the audio, and keeps a lock on it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/octave_bands.h"
#include "dsp/period_search.h"
#include "dsp/pitch_lock.h"
#include "engine/separation.h"

namespace teasel {

/// What MIDI or the command line says of the pitch.
struct Cue {
    double period = 0;  ///< 0 if they say nothing.
    std::uint32_t onsets = 0;
    float range_cents = 0;  ///< How far off the note may be. 0 trusts the cue exactly.
    bool above_nyquist = false;  ///< Such a note passes dry.
};

/// The cue is a prior. It says which note to prefer, and the audio says when and exactly where.
class PitchFollower {
public:
    PitchFollower(double sample_rate, int channels, double longest_period);

    /// Begins a tick.
    const Pitch& expect(const Cue& cue) noexcept;
    /// Ends it, with that tick at `now()` in the history of each channel.
    void hear(std::span<const dsp::History> input) noexcept;

    [[nodiscard]] std::span<const dsp::OctaveBands> bands() const noexcept { return bands_; }

private:
    void trust(const Cue& cue) noexcept;
    void decide() noexcept;
    [[nodiscard]] dsp::Periodicity find_cued(const dsp::Periodicity& heard) const noexcept;
    [[nodiscard]] bool beats(const dsp::Periodicity& heard, const dsp::Periodicity& held) noexcept;
    void start(double period) noexcept;
    [[nodiscard]] double frames_in(double seconds) const noexcept { return seconds * sample_rate_; }

    double sample_rate_;
    std::vector<dsp::OctaveBands> bands_;
    dsp::PeriodSearch search_;
    dsp::PitchLock lock_;

    Cue cue_;
    Pitch pitch_;
    bool trusting_ = false;
    bool awaiting_cue_ = false;  // A note-on has come, and its sound has not.
    bool on_cue_ = false;
    double lost_for_ = 0;  // In frames, like the next.
    double rival_for_ = 0;
    double rival_period_ = 0;
};

}  // namespace teasel
