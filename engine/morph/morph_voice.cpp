#include "engine/morph/morph_voice.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

// Time constants, in seconds.
constexpr float spectrum_memory = 0.1F;  // Long enough to let a vibrato through.
constexpr float dynamic_memory = 0.25F;
constexpr float glide_time = 0.002F;
constexpr float pull_time = 0.01F;
constexpr float level_time = 0.002F;
constexpr float trim_time = 0.006F;
/// A released string's resonators may be holding only what it shares with other notes.
constexpr float release_time = 0.1F;

/// Until then a note's spectrum is that of its attack, which says little of its dynamic.
constexpr float attack_seconds = 0.04F;
/// The shaped note may be this many times as loud for a moment, and is trimmed up by no more.
constexpr float most_excess = 1.6F;
/// Of the noise between two partials, the tone takes about this much.
constexpr float hiss_share = 0.3F;

float cosine_at(double hz, double sample_rate) noexcept {
    return static_cast<float>(std::cos(2 * std::numbers::pi * hz / sample_rate));
}

/// What a slur splashes over the empty partials would linger, so a mean falls faster from far
/// above.
void follow_mean(const dsp::PartialValues& __restrict power, int lanes, float speed,
                 dsp::PartialValues& __restrict mean) noexcept {
    const float hurried = std::min(1.0F, 6 * speed);
    for (int k = 0; k < lanes; ++k)
        mean[k] += (16 * power[k] < mean[k] ? hurried : speed) * (power[k] - mean[k]);
}

}  // namespace

MorphVoice::MorphVoice(double sample_rate, int channels, int slot)
    : tick_seconds_(static_cast<float>(dsp::tick_frames / sample_rate)),
      channels_(channels),
      motion_(tick_seconds_ * static_cast<float>(dsp::ticks_in(plan_seconds, sample_rate)), slot),
      moved_(sample_rate, channels) {
    const double top_hz = std::min(20000.0, 0.46 * sample_rate);
    step_ = {.pull = speed_of(pull_time),
             .fading_cosine = cosine_at(0.9 * top_hz, sample_rate),
             .silent_cosine = cosine_at(top_hz, sample_rate)};
}

float MorphVoice::speed_of(float seconds) const noexcept {
    return tick_seconds_ / (tick_seconds_ + seconds);
}

bool MorphVoice::settled() const noexcept {
    return age_ * note_.hz > 2 && mean_loudness_ > 1e-20F && note_.partials.count() > 0;
}

void MorphVoice::start(const BankedNote& note, float played, bool under_way) noexcept {
    for (Channel& channel : channels_) {
        channel.shaper.reset();
        channel.mean_power = {};
        channel.amplitude = 0;
    }
    place_partials(note.hz, measured_);
    measured_.body = dsp::ones;
    shaped_weight_ = measured_.weight;
    plan_ = {};
    motion_.start(under_way);
    moved_.stop();
    has_planned_ = false;
    played_ = played;
    step_.made_share = 1;
    loudness_ = shaped_loudness_ = recent_loudness_ = recent_shaped_loudness_ = 0;
}

void MorphVoice::follow(const BankedNote& note, float played, bool under_way) noexcept {
    if (note.voice != note_.voice) {
        start(note, played, under_way);
    } else if (note.note != note_.note) {
        motion_.slur();
    }
    if (note.voice != note_.voice || note.note != note_.note) {
        age_ = 0;
        attack_seconds_ = under_way ? 0 : attack_seconds;
        has_measured_ = false;
    }
    note_ = note;
    // Anything quicker than a period would follow the waveform, and roughen a low note.
    step_.glide = speed_of(std::max(glide_time, 1 / note.hz));

    // A young note's mean soon forgets the note before it, and its own first periods.
    mean_speed_ = speed_of(std::min(age_ / 3, spectrum_memory));
    age_ = std::min(age_ + tick_seconds_, 10.0F);
    hz_ += mean_speed_ * (note.hz - hz_);
    mean_loudness_ *= 1 - mean_speed_;

    recent_loudness_ += speed_of(trim_time) * (loudness_ - recent_loudness_);
    recent_shaped_loudness_ += speed_of(trim_time) * (shaped_loudness_ - recent_shaped_loudness_);
    const auto ratio = [](float a, float b) {
        return (a + dsp::least_power) / (b + dsp::least_power);
    };
    const float in_the_mean = ratio(recent_loudness_, recent_shaped_loudness_);
    const float at_once = most_excess * ratio(loudness_, shaped_loudness_);
    step_.trim = std::sqrt(std::min({in_the_mean, at_once, most_excess}));
    step_.made_share += speed_of(note.held ? trim_time : release_time) *
                        ((note.held ? 1.0F : 0.0F) - step_.made_share);
    power_ = loudness_ = shaped_loudness_ = 0;
}

void MorphVoice::listen(int channel, const BankedNote& note) noexcept {
    Channel& own = channels_[channel];
    const dsp::PartialValues& power = own.shaper.listen(note.partials);
    const int lanes = dsp::in_whole_groups(note.partials.count());
    const float loudness = dsp::vectorised([&] {
        follow_mean(power, lanes, mean_speed_, own.mean_power);
        power_ += dsp::dot(power, dsp::ones, lanes);
        return dsp::dot(power, measured_.weight, lanes);
    });
    loudness_ += loudness;
    mean_loudness_ += mean_speed_ * loudness;
    own.amplitude +=
        speed_of(std::max(level_time, 0.7F / note.hz)) * (std::sqrt(2 * loudness) - own.amplitude);
}

void MorphVoice::measure(const TimbreRequest& request, const dsp::Octaves& noise,
                         float loudness) noexcept {
    const std::optional<float> given = request.given_dynamic(note_.velocity);
    if (given) played_ = *given;
    if (!settled()) return;

    measured_.count = note_.partials.count();
    measured_.noise = noise;
    place_partials(hz_, measured_);
    const float drive = note_.partials.bank->drive[note_.partials.first];
    const float width_hz = drive * dsp::tick_frames / (2 * tick_seconds_);
    dsp::PartialValues power{};
    dsp::vectorised([&] {
        for (const Channel& channel : channels_) {
            for (int k = 0; k < max_partials; ++k) power[k] += channel.mean_power[k];
        }
    });
    measure_levels(power, hiss_share * width_hz * loudness / mean_loudness_, measured_);
    has_measured_ = true;

    // A note that is dying away has not been played any softer.
    if (given || age_ < attack_seconds_ || !note_.held) return;
    const float found = estimate_dynamic(*request.timbres->instrument, hz_,
                                         std::span(measured_.level).first(measured_.count));
    const float alive = std::min(1.0F, loudness_ / mean_loudness_);
    played_ += alive * std::min(1.0F, plan_seconds / std::min(age_ / 2, dynamic_memory)) *
               (found - played_);
}

void MorphVoice::plan(const TimbreRequest& request, const TargetBodies& bodies) noexcept {
    const int lanes = dsp::in_whole_groups(measured_.count);
    motion_.step(recent_loudness_, request.moves ? dsp::ones.size() : lanes);
    const float speed = plan_seconds / (plan_seconds + std::min(age_ / 3, spectrum_memory));
    if (request.moves) {
        NoteTimbre target = request.target(request.ratio * hz_, played_);
        motion_.shape(target);
        moved_.plan(request.ratio * note_.hz, target, motion_, bodies, speed);
    } else {
        moved_.stop();
    }
    if (!has_measured_) return;

    TimbreGoal goal = request.goal(hz_, played_);
    if (goal.steps != 0) {
        motion_.shape(goal.played);
        motion_.shape(goal.wanted);
    }
    if (goal.morph > 0) motion_.shape(goal.target);
    bodies.follow_gains(note_.hz, measured_.count, goal.target.motion, goal.morph,
                        has_planned_ ? speed : 1, measured_.body);
    dsp::vectorised([&] {
        for (int k = 0; k < std::ssize(shaped_weight_); ++k)
            shaped_weight_[k] = measured_.weight[k] * measured_.body[k];
    });
    plan_timbre(measured_, goal, plan_);
    // Without a morph, the real partials carry the player's own flutter.
    Motion flutter;
    add_scaled(flutter, goal.target.motion, goal.morph);
    motion_.flutter(flutter, plan_.partials);
    if (std::exchange(has_planned_, true)) return;
    for (Channel& channel : channels_) channel.shaper.align(plan_.partials);
}

void MorphVoice::shape(int channel, const BankedNote& note, const dsp::PartialValues& weights,
                       float kept, float level, dsp::Resonators& scratch,
                       dsp::Resonance& change) noexcept {
    Channel& own = channels_[channel];
    step_.amplitude = own.amplitude;
    step_.kept = kept;
    step_.level = level;
    const dsp::PartialValues& power =
        own.shaper.shape(note.partials, plan_.partials, weights, step_, scratch, change);
    shaped_loudness_ +=
        dsp::vectorised([&] { return dsp::dot(power, shaped_weight_, note.partials.count()); });
}

void MorphVoice::add_moved(int channel, float ratio, const dsp::PartialValues& weights,
                           MovedNote::Scratch& scratch, dsp::Resonance& sum) noexcept {
    dsp::PartialShaper::Step step = step_;
    step.amplitude = channels_[channel].amplitude;
    step.glide = speed_of(glide_time);
    // The played note is gone, so a doubtful pitch is better than a gap.
    step.level = std::min(1.0F, 2 * note_.level);
    moved_.add(channel, ratio * note_.hz, weights, step, scratch, sum);
}

float MorphVoice::made_loudness(int channel) const noexcept {
    const float amplitude = channels_[channel].amplitude * step_.made_share * note_.level;
    return amplitude * amplitude / 2;
}

}  // namespace teasel
