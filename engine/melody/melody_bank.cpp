#include "engine/melody/melody_bank.h"

#include <algorithm>
#include <span>

#include "dsp/ramp.h"

namespace teasel {
namespace {

/// The tone fades when the pitch is lost, and the bank takes up to a period more to empty.
constexpr double ring_seconds = 0.1;
/// In a tick. Made partials would click at a leap.
constexpr double fastest_slide = 1.04;
constexpr double steepest_slope = 0.25;
/// The lock's jitter, times a high partial's number, would be hiss around a made one.
constexpr double most_jitter = 0.003;
constexpr double jitter_seconds = 0.004;

}  // namespace

MelodyBank::MelodyBank(const EngineConfig& config)
    : sample_rate_(config.sample_rate),
      ring_ticks_(dsp::ticks_in(ring_seconds, sample_rate_)),
      jitter_kept_out_(jitter_seconds / (jitter_seconds + dsp::tick_frames / sample_rate_)),
      channels_(config.channels) {}

void MelodyBank::follow(const dsp::MovingLength& heard) noexcept {
    // The pitch is the mean over the last period. The bank needs the present one.
    const double slope = std::clamp(heard.slope, -steepest_slope, steepest_slope);
    const double period = heard.frames * (1 + slope / 2);
    if (ticks_left_ == 0) {
        for (Channel& channel : channels_) channel.bank.reset();
        period_ = period;
        ++note_.voice;
    }
    const double surprise = period - (period_ + slope * dsp::tick_frames);
    const double jitter = std::clamp(surprise, -most_jitter * period, most_jitter * period);
    period_ = std::clamp(period - jitter_kept_out_ * jitter, period_ / fastest_slide,
                         period_ * fastest_slide);
}

void MelodyBank::tune(const Pitch& pitch, int velocity) noexcept {
    if (pitch.present) {
        follow(pitch.period);
        ticks_left_ = ring_ticks_;
        certainty_ += (1 - jitter_kept_out_) * (pitch.certainty - certainty_);
        note_.note = pitch.note;
        note_.hz = static_cast<float>(sample_rate_ / period_);
        if (velocity > 0) note_.velocity = velocity;
    } else if (ticks_left_ > 0) {
        --ticks_left_;
    }
    if (ticks_left_ == 0) return;

    note_.level =
        static_cast<float>(certainty_) *
        std::min(1.0F, 4 * static_cast<float>(ticks_left_ - 1) / static_cast<float>(ring_ticks_));
    harmonics_.tune(period_, max_partials);
    for (Channel& channel : channels_) {
        channel.bank.tune(harmonics_, max_partials);
        channel.note = note_;
        channel.note.partials = {&channel.bank.resonators()};
    }
}

void MelodyBank::analyse(int channel, const dsp::Tick& tone) noexcept {
    if (ticks_left_ > 0) channels_[channel].bank.analyse(tone);
}

void MelodyBank::advance() noexcept {
    if (ticks_left_ == 0) return;
    for (Channel& channel : channels_) channel.bank.advance();
}

BankedTone MelodyBank::tone(int channel) const noexcept {
    const Channel& own = channels_[channel];
    return {std::span(&own.note, ticks_left_ > 0 ? 1 : 0), &own.bank.error(), true};
}

}  // namespace teasel
