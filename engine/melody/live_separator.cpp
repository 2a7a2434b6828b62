#include "engine/melody/live_separator.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace teasel {
namespace {

/// In frames a frame. A comb that is moved any faster crackles.
constexpr double steepest_slope = 0.25;

bool continues(const Pitch& last, const Pitch& next) noexcept {
    const double step = std::abs(next.period.frames - last.period.frames);
    return last.present && next.note == last.note && step <= steepest_slope * dsp::tick_frames;
}

}  // namespace

LiveSeparator::LiveSeparator(const EngineConfig& config, double longest_period)
    : attack_ticks_(dsp::ticks_in(0.002, config.sample_rate)),
      release_ticks_(dsp::ticks_in(0.015, config.sample_rate)) {
    const CombSeparator separator(config.sample_rate, longest_period, config.allpass_order);
    for (Voice& voice : voices_) voice.channels.assign(config.channels, separator);
    depth_ = static_cast<int>(longest_period) + separator.depth_margin();
}

void LiveSeparator::tune(const Pitch& pitch, std::span<const dsp::History> input, int delay,
                         const Gains& gains, const Separation& wanted) noexcept {
    if (pitch.present && !continues(voices_[lead_].pitch, pitch) &&
        voices_[1 - lead_].confidence.slide().to == 0) {
        lead_ = 1 - lead_;
        voices_[lead_].pitch = pitch;
        voices_[lead_].running = false;
    }

    Voice& lead = voices_[lead_];
    if (!pitch.present) lead.pitch.present = false;
    if (continues(lead.pitch, pitch)) {
        lead.pitch = pitch;
    } else {
        lead.pitch.period.slope = 0;
    }
    lead.confidence.move(lead.pitch.present ? lead.pitch.weight : 0,
                         lead.pitch.present ? attack_ticks_ : release_ticks_);

    lead.pitch.period.slope = std::clamp(lead.pitch.period.slope, -steepest_slope, steepest_slope);

    Voice& fading = voices_[1 - lead_];
    fading.pitch.period.slope = 0;
    fading.confidence.hurry(attack_ticks_);
    fading.confidence.move(0, attack_ticks_);

    for (Voice& voice : voices_) {
        const bool ran = std::exchange(voice.running,
                                       wanted.tone_wanted && !voice.confidence.slide().rests_at(0));
        for (std::size_t channel = 0; voice.running && channel < input.size(); ++channel) {
            CombSeparator& comb = voice.channels[channel];
            if (!ran) comb.restart(input[channel].now() - delay, voice.pitch.period.frames);
            comb.tune(voice.pitch, gains, wanted.partials_wanted);
        }
    }
}

void LiveSeparator::separate(int channel, const dsp::Tick& input, const Gains& gains,
                             dsp::Slide share, Separation& out) noexcept {
    for (Voice& voice : voices_) {
        if (!voice.running) continue;
        voice.channels[channel].separate(input, gains, voice.confidence.slide() * share, out);
    }
}

void LiveSeparator::advance() noexcept {
    for (Voice& voice : voices_) {
        if (!voice.running) continue;
        for (CombSeparator& channel : voice.channels) channel.advance();
    }
}

dsp::Slide LiveSeparator::confidence() const noexcept {
    return voices_[0].confidence.slide() + voices_[1].confidence.slide();
}

}  // namespace teasel
