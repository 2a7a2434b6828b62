#include "engine/morph/noise_morph.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

using dsp::octave_count;
using dsp::Octaves;
using dsp::Tick;

// Time constants, in seconds.
constexpr float glide_time = 0.012F;
constexpr float power_time = 0.015F;
constexpr float level_time = 0.06F;

/// In dB. A noisy note is the safe guess: it makes for cuts, and for made partials.
constexpr float first_level = -55;
/// An attack counts as no more than this far above the level, so that it is soon forgotten.
constexpr float greatest_rise = 6;

}  // namespace

NoiseMorph::NoiseMorph(double sample_rate, int channels)
    : tick_seconds_(static_cast<float>(dsp::tick_frames / sample_rate)),
      channels_(channels, {dsp::OctaveMeter(sample_rate), dsp::OctaveEqualiser(sample_rate),
                           dsp::BurstGuard(sample_rate)}) {}

void NoiseMorph::reset() noexcept {
    for (Channel& channel : channels_) channel.equaliser.reset();
    gains_ = recent_power_ = {};
    recent_loudness_ = 0;
    memory_ = tick_seconds_;
    levels_.fill(first_level);
}

void NoiseMorph::aim_at(const Octaves& gains) noexcept {
    for (int n = 0; n < octave_count; ++n)
        gains_[n] += tick_seconds_ / glide_time * (gains[n] - gains_[n]);
    for (Channel& channel : channels_) channel.equaliser.tune(gains_);
}

Tick NoiseMorph::change(int channel, dsp::Run run, const Tick& noise, const Tick& heard,
                        dsp::Slide sudden_share) noexcept {
    Channel& own = channels_[channel];
    own.noise = noise;
    Tick coloured = noise;
    own.equaliser.filter(std::span(coloured).subspan(run.first, run.count));
    Tick change{};
    for (int n = run.first; n < run.end(); ++n)
        change[n] = std::lerp(own.guard.pass(noise[n], heard[n]), 1.0F, sudden_share[n]) *
                    (coloured[n] - noise[n]);
    return change;
}

void NoiseMorph::listen(float loudness) noexcept {
    const float speed = tick_seconds_ / power_time;
    for (float& power : recent_power_) power *= 1 - speed;
    for (Channel& channel : channels_) {
        const Octaves power = channel.meter.measure(channel.noise);
        for (int n = 0; n < octave_count; ++n) recent_power_[n] += speed * power[n];
    }
    recent_loudness_ += speed * (loudness - recent_loudness_);
    if (loudness == 0) return;

    for (Channel& channel : channels_) channel.guard.learn();
    // It starts short, so that the first guess is soon forgotten.
    memory_ = std::min(level_time, memory_ + tick_seconds_ / 2);
    dsp::vectorised(
        [&, tone = dsp::decibels_of(recent_loudness_), speed = tick_seconds_ / memory_] {
#pragma GCC unroll 1
            for (int n = 0; n < octave_count; ++n) {
                const float rise = dsp::decibels_of(recent_power_[n]) - tone - levels_[n];
                levels_[n] += speed * dsp::lesser(rise, greatest_rise);
            }
        });
}

}  // namespace teasel
