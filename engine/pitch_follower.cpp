#include "engine/pitch_follower.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>

#include "dsp/ramp.h"
#include "dsp/tune.h"

namespace teasel {
namespace {

using dsp::Periodicity;

constexpr double highest_heard_hz = 4400;
constexpr double same_note_cents = 60;

double ratio_of(double cents) noexcept {
    return std::exp2(cents / 1200);
}

bool within(double period, double other, double cents) noexcept {
    return std::max(period, other) < ratio_of(cents) * std::min(period, other);
}

}  // namespace

PitchFollower::PitchFollower(double sample_rate, int channels, double longest_period, int hindsight)
    : sample_rate_(sample_rate),
      bands_(channels, dsp::OctaveBands(sample_rate, dsp::PitchLock::depth(longest_period) + hindsight)),
      search_(sample_rate, channels, longest_period),
      lock_(sample_rate, longest_period),
      presence_(sample_rate, channels) {
    pitch_.period.frames = sample_rate / 220;
}

const Pitch& PitchFollower::expect(const Cue& cue) noexcept {
    const bool onset = cue.period > 0 && (cue.onsets != cue_.onsets || cue_.period == 0);
    cue_ = cue;
    if (cue.above_nyquist) {
        stop();
    } else if (cue.period > 0 && cue.range_cents == 0) {
        if (onset) stop();
        steer_to(cue.period, Source::trusted_cue, 0.003);
    } else if (onset) {
        take_onset();
    } else if (source_ == Source::trusted_cue || (source_ == Source::spectrum && cue.period == 0)) {
        start(period(), Source::lock);
    } else if (source_ == Source::spectrum) {
        steer_to(hidden_period_, Source::spectrum, 0.01);
    }
    return pitch_;
}

void PitchFollower::take_onset() noexcept {
    on_cue_ = false;
    presence_.rest();
    const bool old_note_sounds = source_ == Source::lock && lost_for_ == 0;
    awaiting_cue_ = old_note_sounds;
    patience_ = old_note_sounds ? 0 : 1.5 * presence_.window(cue_.period);
    if (!old_note_sounds) start(cue_.period, Source::expected_cue);
}

// A bend or an estimate comes in steps, each of which would click.
void PitchFollower::steer_to(double target, Source source, double seconds) noexcept {
    if (source_ != source || !within(target, period(), 100)) {
        start(target, source);
        return;
    }
    const double step = (target - period()) / dsp::ticks_in(seconds, sample_rate_);
    pitch_.period = {period() + step, step / dsp::tick_frames};
}

void PitchFollower::hear(std::span<const dsp::History> input) noexcept {
    for (std::size_t channel = 0; channel < input.size(); ++channel) {
        bands_[channel].push(input[channel].now());
    }
    if (source_ == Source::lock) {
        lock_.follow(bands_);
        pitch_.period = lock_.period();
    }

    const double memory = pitch_.present ? std::max(period(), frames_in(TUNE(FMS, 0.004))) : frames_in(TUNE(FMU, 0.008));
    const bool searched = search_.listen(bands_, memory);
    if (source_ == Source::trusted_cue || cue_.above_nyquist) return;
    check_presence(input);
    if (searched) decide();
}

void PitchFollower::check_presence(std::span<const dsp::History> input) noexcept {
    if (cue_.period == 0 || cue_is_clear_) {
        presence_.rest();
        return;
    }
    presence_.doubt(input, cue_.period, ratio_of(cue_.range_cents));
    const std::optional<double> found = presence_.verdict();
    if (!found) return;
    patience_ = 0;
    if (*found > 0) {
        hidden_period_ = *found;
        if (source_ != Source::spectrum) start(*found, Source::spectrum);
    } else if (source_ == Source::spectrum) {
        stop();
    }
}

void PitchFollower::decide() noexcept {
    const Periodicity heard = search_.best(sample_rate_ / highest_heard_hz);
    const Periodicity held = pitch_.present ? search_.near(period(), ratio_of(same_note_cents)) : Periodicity{};
    const Periodicity cued = find_cued(heard);
    if (TUNE(TRACE, 0)) { static int t = 0; t += search_.interval(); std::fprintf(stderr, "%.4f note %u src %d lock %.2f %.3f held %.2f %.3f heard %.2f %.3f cued %.2f %.3f rise %.2f\n", t / sample_rate_, pitch_.note, int(source_), period(), lock_.misfit(), held.period, held.misfit, heard.period, heard.misfit, cued.period, cued.misfit, search_.swell()); }

    // The cued note has broken up just as the sound grew: more likely hidden than gone.
    const bool was_clear = cue_is_clear_;
    cue_is_clear_ = cued.misfit < (source_ == Source::spectrum ? TUNE(FCLR0, 0.12) : TUNE(FCLR, 0.25));
    if (was_clear && !cue_is_clear_ && !awaiting_cue_ && search_.swell() > TUNE(FSW, 1.5)) {
        patience_ = 1.5 * presence_.window(cue_.period);
    }
    patience_ = cue_is_clear_ ? 0 : std::max(0.0, patience_ - search_.interval());
    on_cue_ = cued.period > 0;
    if (source_ == Source::spectrum && !cue_is_clear_) return;

    const bool rival_wins = beats(heard, held) && patience_ == 0;
    const bool locked_on_cue = source_ == Source::lock && within(period(), cued.period, same_note_cents);
    if (locked_on_cue) awaiting_cue_ = false;

    if (on_cue_ && !locked_on_cue && cued.misfit < held.misfit + TUNE(FCM, 0.1)) {
        start(cued.period, Source::lock);
    } else if (!on_cue_ && rival_wins) {
        start(heard.period, Source::lock);
    } else if (awaiting_cue_ && cue_.period > 0 && held.misfit > TUNE(FAW, 0.5)) {
        awaiting_cue_ = false;
        start(cue_.period, Source::expected_cue);
    } else if (pitch_.present) {
        keep(held);
    }
}

Periodicity PitchFollower::find_cued(const Periodicity& heard) const noexcept {
    if (cue_.period == 0) return {};
    const Periodicity cued = search_.near(cue_.period, ratio_of(cue_.range_cents + (on_cue_ ? 50 : 0)));
    const double tolerated = std::min(TUNE(FCMAX, 0.6), 3 * heard.misfit + (on_cue_ ? TUNE(FCON, 0.4) : TUNE(FCOFF, 0.2)));
    return cued.misfit < tolerated ? cued : Periodicity{};
}

bool PitchFollower::beats(const Periodicity& heard, const Periodicity& held) noexcept {
    const bool broken = held.misfit > TUNE(FBRK, 0.35);
    const bool shorter = heard.period < 0.75 * period();
    const bool better = shorter ? heard.misfit < TUNE(FSK, 1.3) * held.misfit + TUNE(FSE, 0.015)
                                : TUNE(FLK, 2) * heard.misfit + TUNE(FLE, 0.04) < held.misfit;
    const bool elsewhere = source_ != Source::lock || !within(heard.period, period(), same_note_cents);
    const bool rival = heard.misfit < (pitch_.confirmed ? TUNE(FRP, 0.3) : TUNE(FRU, 0.2)) && elsewhere && (better || broken);
    rival_for_ = rival && within(heard.period, rival_period_, same_note_cents) ? rival_for_ + search_.interval() : 0;
    rival_period_ = heard.period;

    double needed = frames_in(TUNE(FNS, 0.01)) + TUNE(FNP, 1.5) * std::max(heard.period, period());
    if (!pitch_.present) needed = frames_in(TUNE(FUS, 0.004)) + TUNE(FUP, 0.5) * heard.period;
    else if (broken) needed = TUNE(FBP, 0.3) * heard.period;
    return rival_for_ > needed;
}

void PitchFollower::keep(const Periodicity& held) noexcept {
    // Under a wide vibrato the lock fits where no fixed lag does.
    const float lock_misfit = source_ == Source::lock ? lock_.misfit() : 1;
    const bool holding = held.misfit < TUNE(FHOLD, 0.5) || (lock_misfit < TUNE(FLH, 0.15) && lock_.settled());
    lost_for_ = holding ? 0 : lost_for_ + search_.interval();
    if (source_ == Source::lock && held.misfit < TUNE(FCONF, 0.25)) pitch_.confirmed = true;

    // The high partials alone can hold the lock a whole cycle of theirs away from the period.
    const bool astray = source_ == Source::lock && lock_.settled() && lock_misfit > 2 * held.misfit + 0.1 &&
                        !within(held.period, period(), TUNE(FAC, 10));
    if (astray) {
        start(held.period, Source::lock);
    } else if (lost_for_ > frames_in(TUNE(FLOST, 0.025)) + 2 * period() && (patience_ == 0 || !pitch_.confirmed)) {
        stop();
    }
}

void PitchFollower::start(double new_period, Source source) noexcept {
    source_ = source;
    lock_.start(new_period);
    pitch_ = {.period = {new_period, 0},
              .present = true,
              .confirmed = source == Source::spectrum || source == Source::trusted_cue,
              .crowded = source == Source::spectrum,
              .note = pitch_.note + 1};
    if (source == Source::lock) pitch_.period = lock_.period();
    lost_for_ = 0;
    rival_for_ = 0;
}

void PitchFollower::stop() noexcept {
    source_ = Source::nothing;
    pitch_ = {.period = {period(), 0}, .note = pitch_.note};
}

}  // namespace teasel
