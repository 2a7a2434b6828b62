#include "engine/morph/morph.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "dsp/fir.h"
#include "dsp/morph/decibels.h"
#include "dsp/vectorised.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double entry_seconds = 0.01;
// Time constants, in seconds.
constexpr float glide_time = 0.004F;
constexpr float input_time = 0.012F;
constexpr float rest_time = 0.06F;

/// Resonators that are this many times as loud as the input are ringing on after it.
constexpr float most_excess = 8;

}  // namespace

Morph::Morph(const EngineConfig& config)
    : tick_seconds_(static_cast<float>(tick_frames / config.sample_rate)),
      entry_ticks_(dsp::ticks_in(entry_seconds, config.sample_rate)),
      plan_ticks_(dsp::ticks_in(MorphVoice::plan_seconds, config.sample_rate)),
      voices_(note_slots, MorphVoice(config.sample_rate, config.channels)),
      channels_(config.channels),
      noise_(config.sample_rate, config.channels),
      scratch_(std::make_unique<dsp::Resonators>()) {
    set_timbres(config.timbres);
}

void Morph::set_timbres(const Timbres& timbres) {
    unsent_ = timbres;
    control();
}

void Morph::control() {
    handover_.collect();
    if (!unsent_) return;
    auto profiles = std::make_unique<Profiles>(*unsent_);
    Timbres& timbres = profiles->timbres;
    const SharedProfile generic = builtin_profile("generic");
    if (!timbres.instrument) timbres.instrument = generic;
    if (!timbres.target) timbres.target = builtin_profile("trumpet");
    if (!timbres.second_target) timbres.second_target = timbres.target;
    profiles->generic = timbres.instrument == generic;
    if (handover_.send(std::move(profiles))) unsent_.reset();
}

bool Morph::wakes(const Settings& settings, const Gains& gains) noexcept {
    request_.played = settings[Parameter::played];
    if (request_.played >= played_pp) played_ = request_.played - played_pp;

    const bool wanted = !gains[Gains::dynamics].rests_at(0) || !gains[Gains::morph].rests_at(0);
    if (!wanted && !awake_) return false;
    entry_.move(wanted ? 1 : 0, entry_ticks_);
    if (!awake_) wake();
    awake_ = !entry_.slide().rests_at(0);
    if (!awake_) loudness_ = {1, 1};
    return awake_;
}

void Morph::wake() noexcept {
    for (MorphVoice& voice : voices_) voice.stop();
    noise_.reset();
    common_ = {};
    turn_ = 0;
    input_power_ = presence_ = gain_ = 0;
    share_ = {};
    kept_ = {1, 1};
}

void Morph::begin_tick(Separator& separator, const Gains& gains) noexcept {
    if (turn_ == 0) {
        if (auto newer = handover_.take()) profiles_ = std::move(newer);
    }
    request_.timbres = &profiles_->timbres;
    request_.generic = profiles_->generic;
    request_.steps = gains[Gains::dynamics].to;
    request_.keep_loudness = gains[Gains::keep_loudness].to;
    request_.morph = gains[Gains::morph].to;
    request_.blend = gains[Gains::blend].to;
    confidence_ = separator.confidence();
    for (int channel = 0; channel < std::ssize(channels_); ++channel)
        channels_[channel].tone = separator.banked_tone(channel);

    listen();
    plan();
    follow_loudness();
    noise_.aim_at(common_.noise);
    shape(gains);
}

void Morph::listen() noexcept {
    for (const BankedNote& note : notes()) voices_[note.slot].follow(note, played_);
    for (int channel = 0; channel < std::ssize(channels_); ++channel) {
        for (const BankedNote& note : channels_[channel].tone.notes)
            voices_[note.slot].listen(channel, note);
    }
    tone_loudness_ = mean_loudness_ = 0;
    for (const BankedNote& note : notes()) {
        tone_loudness_ += voices_[note.slot].loudness();
        mean_loudness_ += voices_[note.slot].mean_loudness();
    }
}

// The voices take turns, and each does its work in two ticks, so that the load stays level.
void Morph::plan() noexcept {
    for (const BankedNote& note : notes()) {
        MorphVoice& voice = voices_[note.slot];
        const int turn = (turn_ + note.slot) % plan_ticks_;
        if (turn == 0) voice.measure(request_, noise_.levels(), mean_loudness_);
        if (turn == plan_ticks_ / 2) voice.plan(request_);
    }
    if (turn_ == plan_ticks_ / 2) agree();
    turn_ = (turn_ + 1) % plan_ticks_;
}

void Morph::agree() noexcept {
    float total = 0;
    float loudest = 0;
    for (const BankedNote& note : notes()) {
        const MorphVoice& voice = voices_[note.slot];
        const float weight = voice.mean_loudness();
        if (!voice.gain() || weight == 0) continue;
        total += weight;
        const auto join = [share = weight / total](float& mean, float value) {
            mean += share * (value - mean);
        };
        join(common_.gain, *voice.gain());
        join(common_.beyond, voice.timbre().beyond);
        for (int n = 0; n < dsp::octave_count; ++n) join(common_.noise[n], voice.timbre().noise[n]);
        if (weight < loudest) continue;
        loudest = weight;
        played_ = voice.played();
        hz_ = note.hz;
        velocity_ = note.velocity;
    }
    if (total == 0) common_ = {.gain = request_.gain(hz_, request_.given_dynamic(velocity_))};
}

// A fall holds through a rest, or each attack would stand out until its pitch was found. A rise
// does not, or it would raise the room.
void Morph::follow_loudness() noexcept {
    const float time = confidence_.to > presence_ ? glide_time : rest_time;
    presence_ += tick_seconds_ / time * (confidence_.to - presence_);
    gain_ += tick_seconds_ / glide_time * (common_.gain - gain_);
    const float share = entry_.slide().to * (gain_ > 0 ? presence_ : 1);
    loudness_.move_to(1 + share * (dsp::amplitude_of(gain_) - 1));
}

void Morph::shape(const Gains& gains) noexcept {
    const float glide = tick_seconds_ / glide_time;
    const float beyond = channels_.front().tone.goes_on_above ? common_.beyond : 1;
    kept_.move_to(kept_.to + glide * (beyond - kept_.to));
    const float backed = most_excess * input_power_ / (tone_loudness_ + dsp::least_power);
    share_.move_to(entry_.slide().to * std::min(1.0F, backed));

    // The player's own gains act on the morphed partials.
    dsp::PartialValues weights;
    const Spectrum& spectrum = gains.spectrum_to();
    dsp::vectorised([&, odd = gains[Gains::odd].to, even = gains[Gains::even].to] {
        for (int k = 0; k < max_partials; ++k)
            weights[k] = spectrum.partial[k] * (k % 2 == 0 ? odd : even);
    });
    for (int index = 0; index < std::ssize(channels_); ++index) {
        Channel& channel = channels_[index];
        channel.change = {};
        for (const BankedNote& note : channel.tone.notes) {
            voices_[note.slot].shape(index, note, weights, kept_.to, share_.to, *scratch_,
                                     channel.change);
        }
    }
}

void Morph::apply(int channel, Run run, const Tick& heard, Separation& parts) noexcept {
    Channel& own = channels_[channel];
    Tick change = own.change.ringing;
    dsp::add_convolution(*own.tone.error, own.change.response, change);

    Tick noise;
    dsp::vectorised([&] {
        own.energy = dsp::energy(heard);
        for (int n = 0; n < tick_frames; ++n) {
            parts.reshaped[n] += change[n] + share_[n] * (kept_[n] - 1) * parts.reshaped[n];
            noise[n] = confidence_[n] * heard[n] - parts.tone[n] - parts.cut_noise[n];
        }
    });
    add_weighted(noise_.change(channel, run, noise, heard), entry_.slide(), parts.noise_change);
}

void Morph::end_tick() noexcept {
    float energy = 0;
    for (const Channel& channel : channels_) energy += channel.energy;
    input_power_ += tick_seconds_ / input_time * (energy / tick_frames - input_power_);
    noise_.listen(confidence_.rests_at(1) ? tone_loudness_ : 0);
}

}  // namespace teasel
