#include "engine/pitch/note_tracker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/midi/note_numbers.h"
#include "engine/parts/separator.h"

namespace teasel {
namespace {

using dsp::PitchGrid;

// The search's memory. While there is no note it is long, so that a formant is not taken for one.
constexpr double held_memory_seconds = 0.0036;
constexpr double free_memory_seconds = 0.008;

/// A cued note is plain when, for this long, no more than this share of it has failed to repeat.
constexpr float least_plain_seconds = 0.05F;
constexpr float pure_misfit = 0.03F;
/// By then the model has come to rest on that evidence, in hindsight too.
constexpr float settled_seconds = 0.2F;

/// Enough to settle a doubtful octave, and no more.
constexpr float unusual_penalty = 0.1F;
constexpr float forbidden_penalty = 10;

}  // namespace

NoteTracker::NoteTracker(const EngineConfig& config, int hindsight)
    : sample_rate_(config.sample_rate),
      a4_place_(PitchGrid::place(config.tuning_hz)),
      cells_below_nyquist_(PitchGrid::cell(0.45 * sample_rate_) + 1),
      salience_(sample_rate_, config.channels),
      hop_seconds_(static_cast<float>(hop() / sample_rate_)),
      search_(sample_rate_, config.channels, longest_period_of(config)),
      scorer_(sample_rate_, hop_seconds_),
      prior_(sample_rate_, config.channels, hop()),
      decisions_(hindsight / hop() + 1, {{}, {}, search_.curve()}),
      model_(hop_seconds_, hindsight / hop()),
      memory_(free_memory_seconds * sample_rate_) {}

bool NoteTracker::expect(const PitchCue& cue) noexcept {
    const bool struck = cue.strikes_after(cue_);
    cue_ = cue;
    if (!struck) return false;
    prior_.strike(cue);
    model_.expect(PitchGrid::cell(sample_rate_ / cue.period), prior_.agreement().trust());
    publish();
    return true;
}

bool NoteTracker::hear(std::span<const dsp::History> input,
                       std::span<const dsp::OctaveBands> bands) noexcept {
    search_.listen(bands, memory_);
    prior_.listen(cue_, input);
    if (!salience_.listen(input)) return false;

    if (!is_plain()) {
        evidence_ = scorer_.score(salience_.measure(), search_);
        prior_.favour(cue_, search_, evidence_);
        keep_to_range();
    }
    if (plain_seconds_ < settled_seconds) model_.step(evidence_);

    newest_ = (newest_ + 1) % decisions_.size();
    decisions_[newest_].lags = search_.curve();
    publish();

    const NoteGuess& now = model_.newest();
    scorer_.remember(now);
    prior_.compare(cue_, now);
    memory_ = now.is_note() ? std::max(period_of(now.cell), held_memory_seconds * sample_rate_)
                            : free_memory_seconds * sample_rate_;
    return true;
}

// While the cued note is all but pure, it would win against any other. To save time, the search
// then watches only that note, and the last evidence stands.
bool NoteTracker::is_plain() noexcept {
    const double period = period_of(model_.newest().cell);
    const double ratio = cents_ratio(210);
    const bool cued = model_.newest().is_note() && cue_.period > 0 && !prior_.in_doubt() &&
                      std::abs(cents_above(period, cue_.period)) <= cue_.range_cents;
    const bool pure = cued && search_.curve().near(period, cents_ratio(60)).misfit < pure_misfit;
    plain_seconds_ = pure ? plain_seconds_ + hop_seconds_ : 0;
    if (plain_seconds_ < least_plain_seconds) {
        search_.watch_all();
        return false;
    }
    search_.watch(period / ratio, period * ratio);
    return true;
}

void NoteTracker::keep_to_range() noexcept {
    // The first cell that is nearer to `note` than to the note below.
    const auto edge = [&](int note) {
        const double place = a4_place_ + (note - note_a4 - 0.5) * PitchGrid::semitone;
        return std::clamp(static_cast<int>(place + 1), 0, cells_below_nyquist_);
    };
    for (const auto& [range, penalty] :
         {std::pair{cue_.allowed, forbidden_penalty}, {cue_.usual, unusual_penalty}}) {
        const std::span scores(evidence_.pitches);
        for (float& score : scores.first(edge(range.lowest))) score -= penalty;
        for (float& score : scores.subspan(edge(range.highest + 1))) score -= penalty;
    }
}

void NoteTracker::publish() noexcept {
    decisions_[newest_].assumed = prior_.assumed();
    decisions_[(newest_ + 1) % decisions_.size()].guess = model_.in_hindsight();
}

}  // namespace teasel
