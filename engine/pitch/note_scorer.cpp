#include "engine/pitch/note_scorer.h"

#include <algorithm>
#include <span>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "engine/midi/note_numbers.h"

namespace teasel {
namespace {

using dsp::greater;
using dsp::lesser;
using dsp::PitchGrid;

/// The salience tells a note from its octaves, and the period search hears a change sooner.
constexpr float periodicity_weight = 0.2F;
/// Noise scores less than this, and a note in a room more.
constexpr float rest_score = 0.31F;
constexpr float attack_time = 0.03F;

/// A note leaves an echo once it has lasted this long.
constexpr float echoing_seconds = 0.06F;
constexpr float echo_decay_seconds = 0.4F;
/// The cell of 2 kHz. Above it, a single partial cannot be told from a note.
constexpr int highest_of_two = 228;
/// By now a note's odd partials have come in, if it has any.
constexpr float settled_seconds = 0.15F;

/// Where 50, 60, 100 and 120 Hz lie on the grid.
constexpr std::array mains_places{36.05, 45.52, 72.05, 81.52};
/// Below this cell, the salience hears more than 40 ms of the past.
constexpr int slow_cells = 85;

}  // namespace

NoteEvidence NoteScorer::score(const PitchGrid::Values& salience,
                               const dsp::PeriodSearch& search) noexcept {
    NoteEvidence evidence{.pitches = search.on_grid(), .rest = rest_score};
    const float attack = attack_share(search);
    dsp::vectorised([&] {
        for (int n = 0; n < PitchGrid::size; ++n) {
            // An attack smears a note's partials. A consonant starts as sharply, but repeats less.
            const float periodicity = evidence.pitches[n];
            const float smeared = attack * dsp::rising(periodicity, 0.6F, 0.8F);
            evidence.pitches[n] = (1 + smeared) * salience[n] + periodicity_weight * periodicity;
        }
        doubt_common_basses(evidence);
    });
    if (held_.is_note()) favour_held_note(search.curve(), evidence.pitches);
    favour_rest_over_hum(search, evidence);
    return evidence;
}

// From 0 to 1, by how far the level has leapt.
float NoteScorer::attack_share(const dsp::PeriodSearch& search) noexcept {
    const float level_db = dsp::decibels_of(search.power());
    const float leap_db = std::min(level_db - recent_db_, 12.0F);
    recent_db_ = level_db - (1 - hop_seconds_ / attack_time) * leap_db;
    return dsp::rising(leap_db, 3, 10);
}

void NoteScorer::remember(const NoteGuess& guess) noexcept {
    held_seconds_ = guess.continues(held_.cell) ? held_seconds_ + hop_seconds_ : 0;
    held_ = guess;

    const float kept = 1 - hop_seconds_ / echo_decay_seconds;
    dsp::vectorised([&] {
        for (float& echo : echoes_) echo *= kept;
    });
    if (held_seconds_ < echoing_seconds) return;
    const auto [first, end] = dsp::Cells::around(held_.cell, 2);
    std::fill(&echoes_[first], &echoes_[end], 1.0F);
}

// Two notes a consonance apart look like partials of a lower one, whether they are played together
// or one is the last note's echo. A real note's partials hardly look like notes, since its others
// lie between them; under a formant, its fourth to sixth do a little.
void NoteScorer::doubt_common_basses(NoteEvidence& evidence) const noexcept {
    const float best = dsp::greatest(evidence.pitches);
    WideGrid notes{};
    std::copy_n(evidence.pitches.begin(), highest_of_two, notes.begin());
    for (int n = 0; n < PitchGrid::size; ++n) {
        const auto note = [&](int partial) { return notes[n + cells_up_to[partial]]; };
        const auto echo = [&](int partial) { return echoes_[n + cells_up_to[partial]]; };
        const float wide_pair = lesser(note(3), greater(note(2), greater(note(4), note(5))));
        const float close_pair = lesser(note(5), greater(note(4), note(6)));
        evidence.pitches[n] -=
            2 * greater(0, greater(wide_pair, close_pair / 2) - 0.1F) +
            0.08F * greater(greater(echo(2), echo(3)), greater(echo(4), echo(5)));
    }
    // Doubt about which note it is does not make a rest any likelier.
    evidence.rest -= best - dsp::greatest(evidence.pitches);
}

void NoteScorer::favour_held_note(const dsp::LagCurve& lags,
                                  PitchGrid::Values& scores) const noexcept {
    const auto held = dsp::Cells::around(held_.cell, 1);
    const int cell = held.strongest(scores);
    const int below = cell - PitchGrid::octave;
    const int above = cell + PitchGrid::octave;
    const auto outrank = [&](int winner, int loser) {
        scores[winner] = std::max(scores[winner], scores[loser] + 0.1F);
    };

    // Odd partials that come in late are a growl, so what speaks for the octave below speaks for
    // the note, while that has a score of its own. Faint ones from the start belong to the note.
    if (below >= 0 && held_seconds_ > settled_seconds) {
        scores[cell] = std::max(scores[cell], std::min(scores[below], 3 * scores[cell]));
    } else if (below >= 0 && odd_partials(lags, below) == OddPartials::present) {
        outrank(below, cell);
    }
    if (above < PitchGrid::size) {
        const OddPartials own = odd_partials(lags, cell);
        if (own == OddPartials::present) outrank(cell, above);
        if (own == OddPartials::absent) outrank(above, cell);
    }

    // This settles a near tie, as between the strings of a double stop.
    for (int n = held.first; n < held.end; ++n) scores[n] += 0.02F;
}

// The period search can tell fainter ones than the salience can, if there is no other sound.
NoteScorer::OddPartials NoteScorer::odd_partials(const dsp::LagCurve& lags,
                                                 int cell) const noexcept {
    const double period = sample_rate_ / PitchGrid::hz(cell);
    const float whole = lags.near(period, cents_ratio(50)).misfit;
    const float half = lags.near(period / 2, cents_ratio(50)).misfit;
    if (half < std::min(0.1F, whole + 0.003F)) return OddPartials::absent;

    const float echo = std::max(echoes_[cell + cells_up_to[3]], echoes_[cell + cells_up_to[5]]);
    const bool alone = whole < 0.01F && echo < 0.2F;
    return alone && half > 4 * whole + 0.015F ? OddPartials::present : OddPartials::unknown;
}

// A sound at the mains frequency or twice it, and far softer than the playing, is hum.
void NoteScorer::favour_rest_over_hum(const dsp::PeriodSearch& search,
                                      NoteEvidence& evidence) noexcept {
    // The low cells go on hearing hum after a note has begun, and the note after it has ended.
    const float level_db = dsp::decibels_of(search.power());
    quiet_ = std::max(quiet_ - hop_seconds_ / 0.05F, dsp::rising(playing_db_ - level_db, 12, 20));
    for (const double place : mains_places) {
        const float hum = std::max(evidence.pitches[static_cast<int>(place + 0.4)],
                                   evidence.pitches[static_cast<int>(place + 0.6)]);
        evidence.rest = std::max(evidence.rest, quiet_ * (hum + 0.02F));
    }
    const float stale = quiet_ * dsp::rising(search.swell(), 0.1F, 0.01F);
    for (float& score : std::span(evidence.pitches).first(slow_cells)) score *= 1 - stale;

    const float seconds = level_db > playing_db_ ? 0.1F : 4;
    if (held_.is_note()) playing_db_ += hop_seconds_ / seconds * (level_db - playing_db_);
}

}  // namespace teasel
