#include "engine/chord/chord_bank.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "dsp/fir.h"
#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double fade_seconds = 0.005;
constexpr double sureness_seconds = 0.015;
constexpr double opposed_seconds = 0.05;
/// Far more than measuring a string ever moves one of its loud partials.
constexpr float leap = 1.25F;
constexpr int loud_partials = 24;
/// Wider notches at a strike would take the hammer too.
constexpr float most_widening = 3;
/// How far from its MIDI a note's onset is looked for.
constexpr float onset_seconds = 0.05F;
// Time constants, in seconds: of seeing that a string has stopped, and of damping it then.
constexpr float overshoot_time = 0.003F;
constexpr float stopping_time = 0.0005F;
constexpr std::uint32_t retired = UINT32_MAX;
constexpr float top_angle = 0.98F * std::numbers::pi_v<float>;

}  // namespace

ChordBank::ChordBank(double sample_rate, float least_width)
    : tick_seconds_(static_cast<float>(tick_frames / sample_rate)),
      fade_ticks_(dsp::ticks_in(fade_seconds, sample_rate)),
      sureness_ticks_(dsp::ticks_in(sureness_seconds, sample_rate)),
      least_width_(least_width),
      opposed_loss_(static_cast<float>(tick_frames / (opposed_seconds * sample_rate))),
      strings_(note_slots) {}

void ChordBank::restart(const Chord& chord, const Voices& voices) noexcept {
    for (String& string : strings_) {
        string.strike = 0;
    }
    follow(chord, voices);
    for (String& string : strings_) {
        string.ticks_to_go = 0;
        std::copy_n(string.width.begin(), string.audible, string.resonators.drive.begin());
    }
}

void ChordBank::follow(const Chord& chord, const Voices& voices) noexcept {
    for (String& string : strings_) {
        if (string.strike == 0 || string.leaving) continue;
        if (std::ranges::find(chord, string.strike, &Voice::strike) != chord.end()) continue;
        string.leaving = true;
        string.ticks_to_go = fade_ticks_;
        string.sureness = dsp::Ramp(string.sureness.slide().to);
    }
    for (const Voice& voice : chord) {
        const StringDesign& design = voices.design(voice);
        if (voice.strike == 0 || design.strike != voice.strike) continue;
        retire_if_leaping(voice, design);
        String& string = string_for(voice.strike);
        string.velocity = voice.velocity;
        string.held = voice.held;
        if (string.hz == 0) string.sureness = dsp::Ramp(voice.sureness);
        string.sureness.move(voice.sureness, sureness_ticks_);
        if (std::exchange(string.struck_at, voice.struck_at) != voice.struck_at && widens_) {
            string.age = 0;
            string.ticks_to_go = fade_ticks_;
        }
        const bool is_new = string.hz == 0 || string.revision != design.revision;
        if (is_new) take_design(string, design);
        if (is_new || string.hz != voice.hz) tune(string, voice.hz);
    }
}

void ChordBank::bend(const Chord& chord) noexcept {
    for (String& string : strings_) {
        if (string.strike == 0) continue;
        const auto* const voice = std::ranges::find(chord, string.strike, &Voice::strike);
        if (voice != chord.end() && voice->hz != string.hz) tune(string, voice->hz);
    }
}

// What rings in a resonator would go with it to a distant pitch, and chirp. So a new string is
// faded in instead, as when `inharmonicity` jumps.
void ChordBank::retire_if_leaping(const Voice& voice, const StringDesign& design) noexcept {
    const auto string = std::ranges::find(strings_, voice.strike, &String::strike);
    if (string == strings_.end() || string->revision == design.revision) return;
    const float to_angle = 2 * std::numbers::pi_v<float> * string->hz / design.given_hz;
    const int both = std::min(string->resonators.count,
                              StringDesign::phantoms + std::min(design.partials, loud_partials));
    for (int k = StringDesign::phantoms; k < both; ++k) {
        const float ratio = to_angle * design.frequency[k] / string->angle[k];
        if (string->width[k] == 0 || (ratio < leap && ratio > 1 / leap)) continue;
        string->strike = retired;
        string->leaving = true;
        string->ticks_to_go = fade_ticks_;
        return;
    }
}

ChordBank::String& ChordBank::string_for(std::uint32_t strike) noexcept {
    if (const auto own = std::ranges::find(strings_, strike, &String::strike);
        own != strings_.end()) {
        return *own;
    }
    String& free = *std::ranges::min_element(strings_, {}, [this](const String& string) {
        return string.strike == 0 ? 0 : (string.leaving ? string.ticks_to_go : fade_ticks_ + 1);
    });
    free.strike = strike;
    free.hz = free.overshoot = free.power = 0;
    free.age = 0;
    free.loss = {};
    free.leaving = false;
    free.resonators.resize(0);
    free.resonators.first = StringDesign::phantoms;
    return free;
}

void ChordBank::take_design(String& string, const StringDesign& design) const noexcept {
    string.revision = design.revision;
    string.design_hz = design.given_hz;
    string.ticks_to_go = fade_ticks_;
    dsp::Resonators& resonators = string.resonators;
    resonators.resize(StringDesign::phantoms + design.partials);
    for (int k = 0; k < resonators.count; ++k) {
        string.frequency[k] = design.frequency[k];
        string.width[k] = design.width[k] > least_width_ ? design.width[k] : 0;
    }
    const auto phantoms = std::span(string.width).first(StringDesign::phantoms);
    if (std::ranges::max(phantoms) > 0) resonators.first = 0;
}

// A resonator keeps its phase through a change of frequency, so only its drive needs a ramp.
void ChordBank::tune(String& string, float hz) const noexcept {
    string.hz = hz;
    string.retuned = true;
    const float to_angle = 2 * std::numbers::pi_v<float> * hz / string.design_hz;
    const int count = string.resonators.count;
    dsp::vectorised([&] {
        for (int k = 0; k < count; ++k)
            string.angle[k] = std::min(top_angle, to_angle * string.frequency[k]);
    });
    dsp::set_angles(string.resonators, string.angle);
    // A partial that is bent past the top, or back, must fade out or in.
    int audible = count;
    while (audible > StringDesign::phantoms && string.angle[audible - 1] >= top_angle) --audible;
    if (std::exchange(string.audible, audible) != audible && !string.leaving)
        string.ticks_to_go = fade_ticks_;
}

// The best guess at a new partial is the mean of all that has been heard of it, and that is a notch
// whose width falls as one over its age.
float ChordBank::widening(const String& string) const noexcept {
    if (!widens_ || string.resonators.count == StringDesign::phantoms) return 1;
    const float frames = static_cast<float>(string.age + 1) * tick_frames;
    return std::clamp(2 / (frames * string.width[StringDesign::phantoms]), 1.0F, most_widening);
}

void ChordBank::ramp_drive(String& string) const noexcept {
    dsp::Resonators& resonators = string.resonators;
    const float share = 1 / static_cast<float>(string.ticks_to_go--);
    const float wider = widening(string);
    if (wider > 1 && !string.leaving)
        string.ticks_to_go = std::max(string.ticks_to_go, (fade_ticks_ + 1) / 2);
    string.retuned = true;
    for (int k = resonators.first; k < resonators.count; ++k) {
        const float width = k < string.audible ? wider * string.width[k] : 0;
        resonators.drive[k] += share * (width - resonators.drive[k]);
        // With no drive it would ring on for ever.
        const float kept = width > 0 ? 1 : 1 - share;
        resonators.real[k] *= kept;
        resonators.imaginary[k] *= kept;
    }
}

void ChordBank::mark_opposed(String& one, String& other) const noexcept {
    constexpr int first = StringDesign::phantoms;
    const dsp::Resonators& a = one.resonators;
    const dsp::Resonators& b = other.resonators;
    const int a_end = std::min(a.count, first + max_partials);
    const int b_end = std::min(b.count, first + max_partials);
    for (int i = first, j = first; i < a_end && j < b_end;) {
        const float apart = one.angle[i] - other.angle[j];
        // Further apart than this, the loop soon tells them from each other.
        if (std::abs(apart) < 0.6F * (a.drive[i] + b.drive[j]) &&
            a.real[i] * b.real[j] + a.imaginary[i] * b.imaginary[j] < 0) {
            one.loss[i - first] = other.loss[j - first] = opposed_loss_;
        }
        ++(apart < 0 ? i : j);
    }
}

// One pair is searched in each tick, and a mark fades about as fast as it takes effect.
void ChordBank::damp_opposed() noexcept {
    std::array<String*, note_slots> sounding{};
    unsigned count = 0;
    for (String& string : strings_) {
        if (string.strike != 0) sounding[count++] = &string;
    }
    if (count < 2) return;
    const unsigned one = ++turn_ % count;
    const unsigned distance = 1 + turn_ / count % (count / 2);
    mark_opposed(*sounding[one], *sounding[(one + distance) % count]);

    dsp::vectorised([&, fading = 1 - opposed_loss_] {
        for (String* string : std::span(sounding).first(count)) {
            for (int k = 0; k < max_partials; ++k) {
                string->resonators.real[StringDesign::phantoms + k] *= 1 - string->loss[k];
                string->resonators.imaginary[StringDesign::phantoms + k] *= 1 - string->loss[k];
                string->loss[k] *= fading;
            }
        }
    });
}

dsp::Slide ChordBank::level_of(const String& string) const noexcept {
    const float step = 1 / static_cast<float>(fade_ticks_);
    const float left = step * static_cast<float>(string.ticks_to_go);
    return string.leaving ? dsp::Slide{left + step, left} : dsp::Slide{1, 1};
}

void ChordBank::add(dsp::Slide level, const dsp::Resonance& part, dsp::Resonance& total) noexcept {
    for (int n = 0; n < tick_frames; ++n) {
        total.ringing[n] += level[n] * part.ringing[n];
        total.response[n] += level.to * part.response[n];
    }
}

void ChordBank::prepare() noexcept {
    last_direct_ = loop_.response[0];
    loop_ = {};
    doubtful_.reset();
    for (String& string : strings_) {
        if (string.leaving && string.ticks_to_go == 0) string.strike = 0;
        if (string.strike == 0) continue;
        ++string.age;
        if (string.ticks_to_go > 0) dsp::vectorised([&] { ramp_drive(string); });
        if (std::exchange(string.retuned, false))
            string.sum.response = dsp::response_of(string.resonators, dsp::unit_weights);
        string.sum.ringing = dsp::ringing_of(string.resonators, dsp::unit_weights);
        add(level_of(string), string.sum, loop_);
        const dsp::Slide sureness = string.sureness.slide();
        if (sureness.rests_at(1)) continue;
        if (!doubtful_) doubtful_.emplace();
        add(level_of(string) * dsp::Slide{1 - sureness.from, 1 - sureness.to}, string.sum,
            *doubtful_);
    }
}

Tick ChordBank::cancel(const Tick& input) noexcept {
    error_ = dsp::shared_error(loop_, last_direct_, input);
    Tick residual;
    for (int n = 0; n < tick_frames; ++n) residual[n] = error_[n] / 2;
    return residual;
}

// What is left of a string that has stopped is the negative of its own ringing.
void ChordBank::damp_stopped(std::int64_t frame) noexcept {
    const auto onset_frames =
        static_cast<std::int64_t>(onset_seconds / tick_seconds_ * tick_frames);
    const float speed = tick_seconds_ / (tick_seconds_ + overshoot_time);
    dsp::vectorised([&] {
        for (String& string : strings_) {
            if (string.strike == 0) continue;
            if (std::abs(frame - string.struck_at) > onset_frames) continue;
            const Tick& ringing = string.sum.ringing;
            float overshoot = 0;
            for (int n = 0; n < tick_frames; ++n) overshoot -= ringing[n] * error_[n] / 2;
            string.overshoot += speed * (overshoot - string.overshoot);
            string.power += speed * (dsp::energy(ringing) - string.power);
            const float excess = string.overshoot - 0.05F * string.power;
            if (excess <= 0) continue;
            const float kept =
                1 / (1 + tick_seconds_ / stopping_time * std::min(1.0F, excess / string.power));
            for (int k = string.resonators.first; k < string.resonators.count; ++k) {
                string.resonators.real[k] *= kept;
                string.resonators.imaginary[k] *= kept;
            }
            string.overshoot *= kept * kept;
            string.power *= kept * kept;
        }
    });
}

void ChordBank::advance() noexcept {
    for (String& string : strings_) {
        if (string.strike != 0) dsp::excite(string.resonators, error_);
    }
}

Tick ChordBank::doubtful() const noexcept {
    if (!doubtful_) return {};
    Tick part = doubtful_->ringing;
    dsp::add_convolution(error_, doubtful_->response, part);
    return part;
}

Tick ChordBank::sum(const Weights& weights, int reach) const noexcept {
    return dsp::vectorised([&, count = dsp::in_whole_groups(reach)] {
        StringDesign::Notches of_notches;
        std::copy_n(weights.begin(), count,
                    std::copy_n(weights.begin(), StringDesign::phantoms, of_notches.begin()));
        const auto used = std::span(of_notches).first(StringDesign::phantoms + count);

        dsp::Resonance total;
        for (const String& string : strings_) {
            const dsp::Slide share = level_of(string) * string.sureness.slide();
            if (string.strike == 0 || share.rests_at(0)) continue;
            add(share, dsp::weighted_sum(string.resonators, used), total);
        }
        dsp::add_convolution(error_, total.response, total.ringing);
        return total.ringing;
    });
}

Tick ChordBank::all_but(std::uint32_t strike) const noexcept {
    dsp::Resonance total;
    for (const String& string : strings_) {
        if (string.strike != 0 && string.strike != strike) add(level_of(string), string.sum, total);
    }
    dsp::add_convolution(error_, total.response, total.ringing);
    return total.ringing;
}

BankedTone ChordBank::tone() noexcept {
    int count = 0;
    for (int slot = 0; slot < note_slots; ++slot) {
        const String& string = strings_[slot];
        if (string.strike == 0) continue;
        notes_[count++] = {.slot = slot,
                           .voice = string.strike,
                           .hz = string.hz,
                           .velocity = string.velocity,
                           .held = string.held,
                           .level = level_of(string).to * string.sureness.slide().to,
                           .partials = {&string.resonators, StringDesign::phantoms}};
    }
    return {.notes = std::span(notes_).first(count), .error = &error_};
}

}  // namespace teasel
