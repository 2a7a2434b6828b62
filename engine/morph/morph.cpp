#include "engine/morph/morph.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/fir.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double entry_seconds = 0.01;
constexpr float entry_periods = 4;
constexpr double gain_seconds = 0.015;
constexpr float fade_seconds = 0.04F;
// Time constants, in seconds.
constexpr float glide_time = 0.004F;
constexpr float corner_time = 0.001F;  // Rounds the ends of a ramp that may span 40 dB.
constexpr float rest_time = 0.06F;

}  // namespace

Morph::Morph(const EngineConfig& config)
    : tick_seconds_(static_cast<float>(tick_frames / config.sample_rate)),
      entry_ticks_(dsp::ticks_in(entry_seconds, config.sample_rate)),
      plan_ticks_(dsp::ticks_in(MorphVoice::plan_seconds, config.sample_rate)),
      gain_ticks_(dsp::ticks_in(gain_seconds, config.sample_rate)),
      channels_(config.channels),
      noise_(config.sample_rate, config.channels),
      guard_(config.sample_rate),
      made_noise_(config.sample_rate),
      bodies_(config.sample_rate, config.channels),
      transposition_(config.sample_rate),
      scratch_(std::make_unique<MovedNote::Scratch>()),
      waiting_knobs_(latency_of(config), Knobs(config.settings)),
      knobs_(config.settings) {
    voices_.reserve(note_slots);
    for (int slot = 0; slot < note_slots; ++slot)
        voices_.emplace_back(config.sample_rate, config.channels, slot);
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
    const SharedProfile generic = builtin_profile(default_instrument);
    if (!timbres.instrument) timbres.instrument = generic;
    if (!timbres.target) timbres.target = builtin_profile(default_target);
    if (!timbres.second_target) timbres.second_target = timbres.target;
    profiles->generic = timbres.instrument == generic;
    if (handover_.send(std::move(profiles))) unsent_.reset();
}

bool Morph::wakes(const Settings& settings, const Gains& gains) noexcept {
    const Knobs due = waiting_knobs_.pass(Knobs(settings));
    if (std::exchange(knobs_, due) != due) gain_ticks_left_ = 0;
    request_.played = knobs_.played;
    if (request_.played >= played_pp) played_ = request_.played - played_pp;

    const bool wanted = !gains[Gains::dynamics].rests_at(0) || !gains[Gains::morph].rests_at(0);
    if (!awake_) {
        // Even at rest, or the queue would fill and hold back the newest.
        if (auto newer = handover_.take()) profiles_ = std::move(newer);
        if (!wanted) return false;
    }
    entry_.move(wanted ? 1 : 0, entry_ticks_);
    if (!awake_) wake();
    awake_ = !entry_.slide().rests_at(0);
    if (!awake_) loudness_ = {1, 1};
    return awake_;
}

void Morph::wake() noexcept {
    leaving_profiles_.reset();
    request_.leaving_share = 0;
    guard_.reset();
    for (MorphVoice& voice : voices_) voice.stop();
    noise_.reset();
    made_noise_.reset();
    bodies_.reset();
    transposition_.reset(knobs_.transpose);
    for (Channel& channel : channels_) channel.made_noise = {};
    turn_ = 0;
    starting_ = true;
    steps_ = dsp::Ramp(0);
    share_ = sureness_ = depth_ = {};
    kept_ = {1, 1};
}

void Morph::take_request(const Gains& gains) noexcept {
    if (leaving_profiles_) {
        request_.leaving_share -= tick_seconds_ / fade_seconds;
        if (request_.leaving_share <= 0) leaving_profiles_.reset();
    } else if (turn_ == 0) {
        if (auto newer = handover_.take()) {
            leaving_profiles_ = std::exchange(profiles_, std::move(newer));
            request_.leaving = &leaving_profiles_->timbres;
            request_.leaving_share = 1;
        }
    }
    request_.timbres = &profiles_->timbres;
    request_.generic = profiles_->generic;
    steps_.move(knobs_.steps, gain_ticks_);
    // From rest it must make up for the time that the bank takes to fill.
    if (starting_) steps_.hurry(gain_ticks_ / 3);
    request_.steps = steps_.slide().to;
    transposition_.step(knobs_.transpose, gains[Gains::morph].to * entry_.slide().to);
    request_.morph = transposition_.in_place().to;
    request_.blend = gains[Gains::blend].to;
    request_.moves = !transposition_.moved().rests_at(0);
    if (request_.moves) request_.ratio = transposition_.ratio();
    bodies_.choose(*request_.timbres, request_.leaving, request_.leaving_share, request_.blend);
}

void Morph::begin_tick(Separator& separator, const Gains& gains) noexcept {
    take_request(gains);
    confidence_ = separator.confidence();
    for (int channel = 0; channel < std::ssize(channels_); ++channel)
        channels_[channel].tone = separator.banked_tone(channel);
    request_.chord = !channels_.front().tone.goes_on_above;

    listen();
    plan();
    follow_loudness(gains);
    noise_.aim_at(common_.noise);
    shape(gains);
    make_noise();
    starting_ = false;
}

void Morph::listen() noexcept {
    for (const BankedNote& note : notes())
        voices_[note.slot].follow(note, played_, starting_ && confidence_.rests_at(1));
    for (int channel = 0; channel < std::ssize(channels_); ++channel) {
        for (const BankedNote& note : channels_[channel].tone.notes)
            voices_[note.slot].listen(channel, note);
    }
    tone_power_ = tone_loudness_ = mean_loudness_ = 0;
    for (const BankedNote& note : notes()) {
        tone_power_ += voices_[note.slot].power();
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
        if (turn == plan_ticks_ / 2) voice.plan(request_, bodies_);
    }
    if (starting_ || turn_ == plan_ticks_ / 2) average_voices();
    turn_ = (turn_ + 1) % plan_ticks_;
}

void Morph::average_voices() noexcept {
    common_ = {};
    const float played_power = transposition_.played().to * transposition_.played().to;
    MadeNoise::Aim& made = common_.made_noise;
    float total = 0;
    for (const BankedNote& note : notes()) {
        const MorphVoice& voice = voices_[note.slot];
        const float weight = voice.mean_loudness() + dsp::least_power;
        total += weight;
        const auto join = [share = weight / total](float& mean, float value) {
            mean = std::lerp(mean, value, share);
        };
        join(hz_, voice.hz());
        join(played_, voice.played());
        join(common_.beyond, voice.timbre().beyond);
        const TimbrePlan& own = voice.timbre();
        const TimbrePlan& moved = request_.moves ? voice.moved_timbre() : own;
        for (int n = 0; n < dsp::octave_count; ++n) {
            join(common_.noise[n], own.noise[n]);
            join(made.power[n], std::lerp(moved.made_noise[n], own.made_noise[n], played_power));
        }
        join(made.pulse, moved.pulse);
    }
    // In a chord, the notes' pulses fill each other's gaps.
    if (notes().size() != 1) made.pulse = 0;
}

// The gain moves like any other: straight to where the knob is heading, and not by way of decibels.
void Morph::follow_loudness(const Gains& gains) noexcept {
    if (starting_ || --gain_ticks_left_ <= 0) {
        gain_ticks_left_ = gain_ticks_;
        const float decibels = request_.gain(hz_, played_, knobs_.steps);
        gain_aim_ = dsp::amplitude_of((1 - knobs_.keep_loudness) * decibels);
    }
    if (starting_) {
        gain_ = dsp::Ramp(gains[Gains::dynamics].from == 0 ? 1 : gain_aim_);
        presence_ = confidence_.to;
    }
    gain_.move(gain_aim_, gain_ticks_);

    // A fall holds through a rest, or each attack would stand out until its pitch was found. A rise
    // does not, or it would raise the room.
    const float time = confidence_.to > presence_ ? glide_time : rest_time;
    presence_ += tick_seconds_ / time * (confidence_.to - presence_);
    const float gain = gain_.slide().to;
    const float now = gain > 1 ? 1 + presence_ * (gain - 1) : gain;
    const float before = starting_ ? std::min(1.0F, gain_.slide().from) : loudness_.to;
    loudness_ = {before, before + tick_seconds_ / (tick_seconds_ + corner_time) * (now - before)};
}

// A wrong note is worse than the player's own, so any doubt about a melody counts threefold. And a
// waveform that changed within a period or two would be heard as a break in the note.
void Morph::follow_depth() noexcept {
    float aim = share_.to * sureness_.to;
    if (!request_.chord && !notes().empty()) {
        const float rise = tick_seconds_ * notes().front().hz / entry_periods;
        aim = std::min(aim * aim * aim, depth_.to + rise);
    }
    depth_.move_to(aim);
}

void Morph::shape(const Gains& gains) noexcept {
    const float glide = tick_seconds_ / glide_time;
    const float beyond = request_.chord ? 1 : common_.beyond;
    kept_.move_to(kept_.to + glide * (beyond - kept_.to));
    // A chord's notes fade one by one, and the rest of its tone stays as it is.
    const float of_melody = notes().empty() ? 0 : notes().front().level;
    sureness_.move_to(request_.chord ? 1 : of_melody);
    share_.move_to(entry_.slide().to * guard_.share());
    follow_depth();

    // The player's own gains act on the morphed partials.
    dsp::PartialValues weights;
    const PartialGains& partials = gains.partials_to();
    dsp::vectorised([&, odd = gains[Gains::odd].to, even = gains[Gains::even].to] {
        for (int k = 0; k < max_partials; ++k)
            weights[k] = partials.partial[k] * (k % 2 == 0 ? odd : even);
    });
    for (int index = 0; index < std::ssize(channels_); ++index) {
        Channel& channel = channels_[index];
        channel.change = channel.moved = {};
        for (const BankedNote& note : channel.tone.notes) {
            voices_[note.slot].shape(index, note, weights, kept_.to,
                                     depth_.to * (request_.chord ? note.level : 1), scratch_->work,
                                     channel.change);
            if (request_.moves)
                voices_[note.slot].add_moved(index, request_.ratio, weights, *scratch_,
                                             channel.moved);
        }
    }
}

void Morph::make_noise() noexcept {
    if (!notes().empty())
        common_.made_noise.hz = notes().front().hz * (request_.moves ? request_.ratio : 1);
    noise_made_ = made_noise_.next(common_.made_noise);
    for (int index = 0; index < std::ssize(channels_); ++index) {
        float loudness = 0;
        for (const BankedNote& note : notes()) loudness += voices_[note.slot].made_loudness(index);
        channels_[index].made_noise.move_to(share_.to * std::sqrt(loudness));
    }
}

void Morph::apply(int channel, dsp::Run run, const Tick& heard, Separation& parts) noexcept {
    Channel& own = channels_[channel];
    Tick change = own.change.ringing;
    dsp::add_convolution(*own.tone.error, own.change.response, change);

    const dsp::Slide played = transposition_.played();
    const dsp::Slide moved = transposition_.moved() * share_;
    const dsp::Slide in_place = transposition_.in_place() * depth_;
    Tick noise;
    Tick for_body;
    dsp::vectorised([&] {
        own.energy = dsp::energy(heard);
        for (int n = 0; n < tick_frames; ++n) {
            const float kept = 1 + depth_[n] * (kept_[n] - 1);
            const float own_tone = played[n] * (kept * parts.reshaped[n] + change[n]);
            const float moved_tone = moved[n] * own.moved.ringing[n];
            parts.reshaped[n] = own_tone + moved_tone;
            for_body[n] = in_place[n] * own_tone + moved_tone;
            noise[n] = parts.noise[n] - parts.cut_noise[n];
        }
        // The guard asks how much the separator has missed, whatever became of that.
        Tick missed;
        for (int n = 0; n < tick_frames; ++n) {
            missed[n] = confidence_[n] * heard[n] - parts.tone[n] - parts.doubtful[n] -
                        parts.cut_noise[n] - parts.cut_other[n];
        }
        own.noise_energy = dsp::energy(missed);
    });
    const Tick rung = bodies_.ring(channel, run, for_body);
    // A chord's sudden noise holds the notes that have yet to be found.
    const Tick coloured =
        noise_.change(channel, run, noise, heard, request_.chord ? dsp::Slide{} : in_place);
    dsp::vectorised([&, entry = entry_.slide(), melody = !request_.chord] {
        for (int n = 0; n < tick_frames; ++n) {
            parts.reshaped[n] += entry[n] * rung[n];
            // Beside a melody, other partials are the ring of its past notes, in the input's
            // colour.
            const float others_left = played[n] * (1 - (melody ? in_place[n] : 0));
            parts.cut_other[n] += (1 - others_left) * (parts.other[n] - parts.cut_other[n]);
            parts.noise_change[n] += played[n] * entry[n] * sureness_[n] * coloured[n] +
                                     (played[n] - 1) * noise[n] +
                                     own.made_noise[n] * noise_made_[n];
        }
    });
}

void Morph::end_tick() noexcept {
    MorphGuard::Powers powers{.bank = tone_power_};
    for (const Channel& channel : channels_) {
        powers.input += channel.energy / tick_frames;
        powers.noise += channel.noise_energy / tick_frames;
    }
    guard_.listen(powers);
    noise_.listen(confidence_.rests_at(1) ? tone_loudness_ : 0);
}

}  // namespace teasel
