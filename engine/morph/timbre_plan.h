// From the levels that a note has, and what the profiles say, to the levels that it should have.
#pragma once

#include "dsp/morph/octaves.h"
#include "dsp/morph/partial_shaper.h"
#include "engine/timbre/timbre_model.h"

namespace teasel {

/// A note as it has lately been, brought to the loudness of a profile's notes.
struct MeasuredNote {
    int count = 0;
    dsp::PartialValues level{};   ///< Of each partial, in dB.
    dsp::PartialValues hiss{};    ///< How much of that is noise, in dB.
    dsp::PartialValues weight{};  ///< How much each counts towards loudness.
    dsp::PartialValues octave{};  ///< Where each lies: 0 at the first of dsp::Octaves.
    dsp::Octaves noise{};         ///< In dB in one hertz.
};

/// What the knobs ask of a note.
struct TimbreGoal {
    NoteTimbre played;  ///< The instrument, at the dynamic that is played.
    NoteTimbre wanted;  ///< The instrument, `steps` louder.
    NoteTimbre target;  ///< The target, at that dynamic too.
    float steps = 0;
    float morph = 0;
    bool generic = false;  ///< The instrument's profile says how notes change, not how this sounds.
};

/// At the loudness that the note has.
struct TimbrePlan {
    dsp::PartialAims partials;
    dsp::Octaves noise{};  ///< Gains in dB.
    float beyond = 1;      ///< The gain of what lies above the last partial.
};

// All three are safe in the audio step.

/// Sets `weight` and `octave`.
void place_partials(float hz, MeasuredNote& note) noexcept;
/// Sets `level` from each partial's `power`, and `hiss` as `hiss_hz` hertz of the noise.
void measure_levels(const dsp::PartialValues& power, float hiss_hz, MeasuredNote& note) noexcept;

void plan_timbre(const MeasuredNote& note, const TimbreGoal& goal, TimbrePlan& plan) noexcept;

}  // namespace teasel
