#include "engine/other_notes/other_notes.h"

#include <algorithm>

#include "dsp/simd/vectorised.h"
#include "engine/parts/gains.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double fade_seconds = 0.015;

using Odds = dsp::QuieterMix::Odds;
/// With no lookahead, the peak filter takes more of the noise than the separator does.
constexpr Odds live_odds{.of_second = 2.5F};
/// With it they keep the same noise, so a small difference in power is a large one in the tone.
constexpr Odds centred_odds{.squared = true};
/// The quick filter always takes some noise, so it counts only where it takes much more than that.
constexpr Odds quick_odds{.of_second = 3, .squared = true};

/// A chord's new notes must get their notches soon. Behind a melody's comb, the filter has only
/// the echoes to take, and those change slowly.
constexpr NotchStyle fine_notches(bool chords) noexcept {
    return {.window_divisor = 1,
            .hop = chords ? 0.125 : 0.375,
            .fade_seconds = 0.0025,
            .memory_seconds = 0.04,
            .scale = {.floor_hz = 220, .contrast_hz = 550, .noise_contrast = 2.1F},
            .rule = {.threshold = -3, .knee = 2, .slope = 1.2F}};
}
/// For what is left: bursts of tone at slurs, and what rings. It spares low peaks, since
/// most of what it is given is noise already.
constexpr NotchStyle quick_notches{
    .window_divisor = 4,
    .hop = 0.25,
    .fade_seconds = 0.0012,
    .memory_seconds = 0.007,
    .scale = {.floor_hz = 500, .contrast_hz = 1000, .noise_contrast = 1.5F},
    .rule = {.threshold = -0.7F, .knee = 2, .slope = 1.1F}};

bool treats_parts_apart(const Settings& settings) noexcept {
    using enum Parameter;
    return unnumbered_decibels(settings) != 0 || settings[noise] != 0 || settings[unpitched] != 0 ||
           settings[resynth] != 0 || settings[dynamics] != 0 || settings[morph] != 0;
}

}  // namespace

OtherNotes::OtherNotes(const EngineConfig& config, bool chords)
    : chords_(chords),
      always_given_(!config.held_hz.empty()),
      ring_ticks_(dsp::ticks_in(dsp::SoloDetector::ring_seconds, config.sample_rate)),
      fade_ticks_(dsp::ticks_in(fade_seconds, config.sample_rate)),
      latency_ticks_(latency_of(config) / tick_frames),
      with_separator_(config.sample_rate, config.channels,
                      CentredPeakFilter::suits(config) ? centred_odds : live_odds),
      with_quick_(config.sample_rate, config.channels, quick_odds),
      requests_(latency_of(config)) {
    if (CentredPeakFilter::suits(config)) {
        centred_.emplace(config);
        filling_ticks_ = latency_ticks_;
    } else {
        filling_ticks_ = live_.emplace(config, fine_notches(chords)).length() / tick_frames;
        quick_.emplace(config, quick_notches);
    }
}

OtherNotes::Request OtherNotes::request_of(const NoteState& notes, const Settings& settings,
                                           bool trusts_midi) noexcept {
    given_for_ = notes.held().empty() ? std::max(0, given_for_ - 1) : ring_ticks_;
    if (!trusts_midi) given_for_ = 0;
    const bool given = always_given_ || given_for_ > 0;
    const float choice = settings[Parameter::other_notes];
    const bool solo_only = choice == other_notes_auto && given;
    // A held pitch has no earlier notes, and a chord's released strings keep their voices.
    const bool has_echo = given_for_ > 0 && !chords_;
    return {.at_work = solo_only ? has_echo : choice != other_notes_noise,
            .solo_only = solo_only,
            .trusts_separator = given || !chords_,
            .given_hz = static_cast<float>(notes.hz())};
}

void OtherNotes::begin_tick(const NoteState& notes, const Settings& settings, bool stems_wanted,
                            const Separator& separator) noexcept {
    confidence_ = separator.confidence();
    Request incoming = request_of(notes, settings, separator.trusts_midi());
    incoming.at_work = incoming.at_work && (stems_wanted || treats_parts_apart(settings));
    const Request due = requests_.pass(incoming);

    if (incoming.at_work) {
        if (awake_for_ == 0) wake();
        // It stays awake while a knob passes through neutral, to be ready on the other side.
        awake_for_ = latency_ticks_ + ring_ticks_;
    } else if (awake_for_ > 0) {
        --awake_for_;
    }
    if (awake_for_ == 0) return;
    if (filling_for_ > 0) --filling_for_;
    if (live_) {
        live_->begin_tick();
        quick_->begin_tick();
    }
    heard_ = live_ ? due : incoming;

    const float solo = live_ ? live_->solo() : centred_->solo();
    const float share = due.solo_only ? solo : 1;
    entry_.move(due.at_work && filling_for_ == 0 ? share : 0, fade_ticks_);
    trust_.move(due.trusts_separator ? 1 : 0, fade_ticks_);
}

void OtherNotes::wake() noexcept {
    if (live_) {
        live_->restart();
        quick_->restart();
    } else {
        centred_->restart();
    }
    filling_for_ = filling_ticks_;
}

void OtherNotes::divide(int channel, const Tick& heard, Separation& parts) noexcept {
    // On copies, which the compiler knows that the stores cannot change.
    dsp::vectorised(
        [&, heard, confidence = confidence_, entry = entry_.slide(), noise_share = noise_share_] {
            for (int n = 0; n < tick_frames; ++n)
                parts.noise[n] = confidence[n] * heard[n] - parts.tone[n];
            if (awake_for_ == 0) {
                for (int n = 0; n < tick_frames; ++n)
                    parts.unpitched[n] = (1 - confidence[n]) * heard[n];
                return;
            }
            Tick remainder;
            for (int n = 0; n < tick_frames; ++n) remainder[n] = heard[n] - parts.tone[n];
            const Tick noise = noise_in(channel, heard, remainder);
            for (int n = 0; n < tick_frames; ++n) {
                parts.other[n] = entry[n] * (remainder[n] - noise[n]);
                parts.noise[n] += entry[n] * (confidence[n] * noise[n] - parts.noise[n]);
                parts.unpitched[n] =
                    (1 - confidence[n]) * (heard[n] + entry[n] * (noise[n] - heard[n]));
                // What lies around a partial that is turned down has been divided too.
                parts.cut_other[n] = entry[n] * (1 - noise_share[n]) * parts.cut_noise[n];
                parts.cut_noise[n] -= parts.cut_other[n];
            }
        });
}

Tick OtherNotes::noise_in(int channel, const Tick& heard, const Tick& remainder) noexcept {
    const Tick by_peaks = live_ ? live_->filter(channel, heard) : centred_->filter(channel, heard);

    // The centred filter rings before an attack, where the input itself is the quieter.
    const Tick& stand_in = live_ ? by_peaks : heard;
    const dsp::Slide trust = trust_.slide();
    Tick by_notes;
    for (int n = 0; n < tick_frames; ++n)
        by_notes[n] = trust[n] * remainder[n] + (1 - trust[n]) * stand_in[n];
    const Tick noise = with_separator_.mix(channel, by_peaks, by_notes);
    if (!quick_) return noise;

    // Only under a note: it is coarse enough to take the formants of a breath for partials.
    Tick cleaner = quick_->filter(channel, noise);
    for (int n = 0; n < tick_frames; ++n)
        cleaner[n] = noise[n] + confidence_[n] * (cleaner[n] - noise[n]);
    return with_quick_.mix(channel, cleaner, noise);
}

void OtherNotes::end_tick(InputHistory input) noexcept {
    if (awake_for_ == 0) return;
    with_separator_.end_tick();
    if (live_) {
        live_->end_tick(heard_.solo_only ? std::optional(heard_.given_hz) : std::nullopt);
        quick_->end_tick();
        with_quick_.end_tick();
    } else {
        centred_->end_tick(input, heard_.given_hz);
    }
    const float noise = (live_ ? with_quick_ : with_separator_).mixed_energy();
    noise_share_.move_to(std::min(1.0F, noise / with_separator_.second_energy()));
}

void OtherNotes::control() {
    if (!live_) return;
    live_->control();
    quick_->control();
}

}  // namespace teasel
