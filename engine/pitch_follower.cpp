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

double ratio_of(double cents) noexcept {
    return std::exp2(cents / 1200);
}

bool within(double period, double other, double cents) noexcept {
    return std::max(period, other) < ratio_of(cents) * std::min(period, other);
}

}  // namespace

PitchFollower::PitchFollower(double sample_rate, int channels, double longest_period)
    : sample_rate_(sample_rate),
      bands_(channels, dsp::OctaveBands(sample_rate, dsp::PitchLock::depth(longest_period))),
      search_(sample_rate, channels, longest_period),
      lock_(sample_rate, longest_period) {
    pitch_.period.frames = sample_rate / 220;
}

const Pitch& PitchFollower::expect(const Cue& cue) noexcept {
    const bool was_trusting = trusting_;
    trusting_ = cue.above_nyquist || (cue.period > 0 && cue.range_cents == 0);
    if (trusting_) {
        trust(cue);
    } else if (was_trusting) {
        lock_.start(pitch_.period.frames);
    } else if (cue.period > 0 && (cue.onsets != cue_.onsets || cue_.period == 0)) {
        awaiting_cue_ = true;
        on_cue_ = false;
        if (!pitch_.present || lost_for_ > 0) {
            start(cue.period);
            awaiting_cue_ = false;
        }
    }
    cue_ = cue;
    return pitch_;
}

void PitchFollower::trust(const Cue& cue) noexcept {
    if (cue.above_nyquist) {
        pitch_.present = false;
    } else if (!pitch_.present || cue.onsets != cue_.onsets || !within(cue.period, pitch_.period.frames, 100)) {
        start(cue.period);
        pitch_.period = {cue.period, 0};
    } else {
        // A bend comes in steps, each of which would click.
        const double step = (cue.period - pitch_.period.frames) / dsp::ticks_in(0.003, sample_rate_);
        pitch_.period = {pitch_.period.frames + step, step / dsp::tick_frames};
    }
}

void PitchFollower::hear(std::span<const dsp::History> input) noexcept {
    for (std::size_t channel = 0; channel < input.size(); ++channel) bands_[channel].push(input[channel].now());
    const bool locked = pitch_.present && !trusting_;
    if (locked) lock_.follow(bands_);

    const double memory = pitch_.present ? std::max(TUNE(FMP, 1.0) * pitch_.period.frames, frames_in(TUNE(FMS, 0.004)))
                                         : frames_in(TUNE(FMU, 0.008));
    if (search_.listen(bands_, memory) && !trusting_) decide();
    if (pitch_.present && !trusting_) pitch_.period = lock_.period();
}

void PitchFollower::decide() noexcept {
    const Periodicity heard = search_.best(sample_rate_ / highest_heard_hz);
    const double period = lock_.period().frames;
    const Periodicity held = pitch_.present ? search_.near(period, ratio_of(TUNE(FHC, 60))) : Periodicity{};
    const Periodicity cued = find_cued(heard);
    const bool holding = held.misfit < TUNE(FHOLD, 0.5);
    if (TUNE(TRACE, 0)) { static int t = 0; t += search_.interval(); std::fprintf(stderr, "%.4f note %u pres %d lock %.2f held %.2f %.3f heard %.2f %.3f cued %.2f %.3f\n", t / sample_rate_, pitch_.note, pitch_.present, period, held.period, held.misfit, heard.period, heard.misfit, cued.period, cued.misfit); }
    lost_for_ = holding ? 0 : lost_for_ + search_.interval();

    const bool rival_wins = beats(heard, held);
    on_cue_ = cued.period > 0;
    if (on_cue_) {
        if (!pitch_.present || !within(period, cued.period, TUNE(FCC, 60))) {
            // The old note may still be the stronger.
            if (cued.misfit < held.misfit + TUNE(FCM, 0.1)) start(cued.period);
        }
        if (within(lock_.period().frames, cued.period, 60)) awaiting_cue_ = false;
    } else if (rival_wins) {
        start(heard.period);
    } else if (awaiting_cue_ && cue_.period > 0 && held.misfit > TUNE(FAW, 0.5)) {
        start(cue_.period);
        awaiting_cue_ = false;
    }
    if (lost_for_ > frames_in(TUNE(FLOST, 0.025)) + 2 * lock_.period().frames) pitch_.present = false;
}

Periodicity PitchFollower::find_cued(const Periodicity& heard) const noexcept {
    if (cue_.period == 0) return {};
    const Periodicity cued = search_.near(cue_.period, ratio_of(cue_.range_cents + (on_cue_ ? 50 : 0)));
    const double tolerated = std::min(TUNE(FCMAX, 0.6), 3 * heard.misfit + (on_cue_ ? TUNE(FCON, 0.4) : TUNE(FCOFF, 0.2)));
    return cued.misfit < tolerated ? cued : Periodicity{};
}

bool PitchFollower::beats(const Periodicity& heard, const Periodicity& held) noexcept {
    const double period = lock_.period().frames;
    const bool broken = held.misfit > TUNE(FBRK, 0.35);
    const bool shorter = heard.period < 0.75 * period;
    const bool better = shorter ? heard.misfit < TUNE(FSK, 1.3) * held.misfit + TUNE(FSE, 0.015)
                                : TUNE(FLK, 2) * heard.misfit + TUNE(FLE, 0.04) < held.misfit;
    const bool elsewhere = !pitch_.present || !within(heard.period, period, 60);
    const bool rival = heard.misfit < (pitch_.present ? TUNE(FRP, 0.3) : TUNE(FRU, 0.2)) && elsewhere && (better || broken);
    rival_for_ = rival && within(heard.period, rival_period_, 60) ? rival_for_ + search_.interval() : 0;
    rival_period_ = heard.period;

    double needed = frames_in(TUNE(FNS, 0.01)) + TUNE(FNP, 1.5) * std::max(heard.period, period);
    if (!pitch_.present) needed = frames_in(TUNE(FUS, 0.004)) + TUNE(FUP, 0.5) * heard.period;
    else if (broken) needed = TUNE(FBP, 0.3) * heard.period;
    return rival_for_ > needed;
}

void PitchFollower::start(double period) noexcept {
    lock_.start(period);
    pitch_ = {.period = lock_.period(), .present = true, .crowded = false, .note = pitch_.note + 1};
    lost_for_ = 0;
    rival_for_ = 0;
}

}  // namespace teasel
