#include "engine/pitch/pitch_follower.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/ramp.h"
#include "engine/midi/note_numbers.h"
#include "engine/parts/separator.h"

namespace teasel {
namespace {

/// The lock is drawn this far; for more, it starts afresh.
constexpr double slide_cents = 160;
/// A note is confirmed once less than this share of the sound fails to repeat.
constexpr float clear_misfit = 0.25F;

/// The separators need the first 50 ms of a lookahead more.
int hindsight_within(int lookahead, double sample_rate) noexcept {
    return static_cast<int>(std::max(0.0, 0.25 * (lookahead - 0.05 * sample_rate)));
}

bool within(double period, double other, double cents) noexcept {
    return std::max(period, other) < cents_ratio(cents) * std::min(period, other);
}

}  // namespace

PitchFollower::PitchFollower(const EngineConfig& config, int lookahead)
    : sample_rate_(config.sample_rate),
      tracker_(config, hindsight_within(lookahead, sample_rate_)),
      bands_(config.channels,
             dsp::OctaveBands(sample_rate_,
                              dsp::PitchLock::depth(longest_period_of(config)) + lookahead)),
      lock_(sample_rate_, longest_period_of(config), delay()),
      waiting_cues_(delay()) {
    pitch_.period.frames = sample_rate_ / 220;
}

const Pitch& PitchFollower::expect(const PitchCue& cue) noexcept {
    const bool decided = tracker_.expect(cue);
    const PitchCue last = std::exchange(cue_, waiting_cues_.pass(cue));
    if (cue_.above_nyquist) {
        stop();
    } else if (cue_.dictates()) {
        if (cue_.strikes_after(last)) stop();
        steer_to(cue_.period, false);
        pitch_.confirmed = true;
        pitch_.weight = pitch_.certainty = 1;
    } else if (decided) {
        take(tracker_.decision());
    }

    // A bend or an estimate comes in steps, each of which would click.
    if (pitch_.present && steered_to_ > 0) {
        const double seconds = pitch_.crowded ? 0.01 : 0.003;
        const double step = (steered_to_ - period()) / dsp::ticks_in(seconds, sample_rate_);
        pitch_.period = {period() + step, step / dsp::tick_frames};
    }
    return pitch_;
}

void PitchFollower::hear(std::span<const dsp::History> input) noexcept {
    for (std::size_t channel = 0; channel < input.size(); ++channel) {
        bands_[channel].push(input[channel].now());
    }
    if (pitch_.present && steered_to_ == 0) {
        lock_.follow(bands_);
        pitch_.period = lock_.period();
    }
    if (tracker_.hear(input, bands_) && !cue_.dictates()) take(tracker_.decision());
}

void PitchFollower::take(const NoteTracker::Decision& decision) noexcept {
    const auto& [guess, assumed, lags] = decision;
    if (!guess.is_note()) {
        stop();
        return;
    }
    if (assumed.cells.holds(guess.cell)) {
        steer_to(assumed.period, assumed.crowded);
    } else {
        const double chosen = sample_rate_ / dsp::PitchGrid::hz(guess.cell);
        const dsp::Periodicity heard = lags.near(chosen, cents_ratio(60));
        const dsp::Periodicity held = lags.near(period(), cents_ratio(slide_cents));
        // In a quick slide the lock is ahead of the tracker.
        const bool ahead = guess.continues(cell_) && held.misfit < heard.misfit &&
                           within(chosen, period(), 2 * slide_cents);
        if (pitch_.present && steered_to_ == 0 &&
            (within(chosen, period(), slide_cents) || ahead)) {
            draw_lock(held);
        } else {
            start(heard.misfit < 0.6F ? heard.period : chosen);
        }
    }
    cell_ = guess.cell;
    pitch_.weight = dsp::rising(guess.sounding, 0.5F, 0.9F);
    pitch_.certainty = dsp::rising(guess.share, 0.5F, 0.9F);
}

// In a rough slide the high partials can hold the lock a whole cycle of theirs away from the
// period. The search is coarser but never stuck, so it draws the lock while either is upset.
void PitchFollower::draw_lock(const dsp::Periodicity& heard) noexcept {
    if (heard.misfit < clear_misfit) pitch_.confirmed = true;
    lock_.draw_to(0, 0);
    if (heard.period == 0) return;

    const auto slow = static_cast<float>(tracker_.hop() / (0.1 * sample_rate_));
    usual_misfit_ += slow * (std::min(heard.misfit, 2 * usual_misfit_ + 0.02F) - usual_misfit_);
    const float upset = std::max(0.0F, heard.misfit - 2 * usual_misfit_) +
                        std::max(0.0F, lock_.misfit() - 2 * heard.misfit - 0.03F);
    const double ticks = static_cast<double>(tracker_.hop()) / dsp::tick_frames;
    lock_.draw_to(heard.period, std::min(0.9, std::min(1.0F, 10 * upset) *
                                                  dsp::rising(heard.misfit, 0.5F, 0.1F) / ticks));
}

void PitchFollower::steer_to(double target, bool crowded) noexcept {
    if (!pitch_.present || steered_to_ == 0 || crowded != pitch_.crowded ||
        !within(target, period(), 100)) {
        start(target);
        pitch_.period = {target, 0};
        pitch_.confirmed = pitch_.crowded = crowded;
    }
    steered_to_ = target;
}

void PitchFollower::start(double new_period) noexcept {
    lock_.start(new_period);
    steered_to_ = 0;
    pitch_ = {.period = lock_.period(), .present = true, .note = pitch_.note + 1};
}

void PitchFollower::stop() noexcept {
    pitch_ = {.period = {period(), 0}, .note = pitch_.note};
}

}  // namespace teasel
