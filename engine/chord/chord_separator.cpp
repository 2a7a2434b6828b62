#include "engine/chord/chord_separator.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "dsp/simd/vectorised.h"
#include "engine/midi/note_numbers.h"

namespace teasel {
namespace {

using dsp::Slide;
using dsp::Tick;
using dsp::tick_frames;
using Weights = ChordBank::Weights;

/// Keys past those of MIDI's sixteen channels.
constexpr int first_held_key = 16 * 128;

bool runs_backwards(const EngineConfig& config) noexcept {
    return config.dispersion == Dispersion::resonators &&
           latency_of(config) >= BackwardPass::least_seconds * config.sample_rate;
}

bool is_sounding(const Voice& voice) noexcept {
    return voice.strike != 0 && voice.sureness > 0;
}

bool is_likely(const Voice& voice) noexcept {
    return voice.strike != 0 && voice.sureness >= 0.5F;
}

Tick difference(const Tick& a, const Tick& b) noexcept {
    Tick result;
    for (int n = 0; n < tick_frames; ++n) result[n] = a[n] - b[n];
    return result;
}

}  // namespace

bool ChordSeparator::suits(const EngineConfig& config) noexcept {
    const bool has_knob =
        std::ranges::count(config.midi_map, Parameter::inharmonicity, &MidiMapping::parameter) > 0;
    return config.instrument != Instrument::harmonic || has_knob || config.held_hz.size() > 1 ||
           config.settings[Parameter::inharmonicity] > 0;
}

ChordSeparator::ChordSeparator(const EngineConfig& config)
    : sample_rate_(config.sample_rate),
      tuning_hz_(config.tuning_hz),
      held_hz_(config.held_hz),
      latency_(latency_of(config)),
      fade_ticks_(dsp::ticks_in(0.005, sample_rate_)),
      // The backward pass must know of a note before the last two fifths of the lookahead.
      heard_(config, latency_ * 3 / 5),
      hearing_(held_hz_.empty()),
      voices_(config, latency_),
      tuner_(config, runs_backwards(config)),
      chords_(latency_ / tick_frames + 1) {
    given_.reserve(max_voices);
    // A piano's strings cannot be bent, and a comb takes too long to design to follow one.
    if (config.instrument != Instrument::piano && config.dispersion == Dispersion::resonators)
        bends_.emplace(config);
    Channel channel{.backward = {}, .forward = {}, .partials = ChordBank(sample_rate_)};
    if (config.dispersion != Dispersion::resonators) {
        combs_.emplace(sample_rate_, config.channels, config.dispersion, latency_);
    } else if (runs_backwards(config)) {
        channel.backward.emplace(sample_rate_, latency_);
        channel.forward.emplace(sample_rate_);
    } else {
        channel.partials.widen_at_strikes();
    }
    channels_.assign(config.channels, channel);
}

void ChordSeparator::gather(const NoteState& notes) noexcept {
    given_.clear();
    const std::span<const HeldNote> held = notes.held();
    for (const HeldNote& note : held.last(std::min<std::size_t>(held.size(), max_voices))) {
        given_.push_back(
            {note.channel * 128 + note.key, note.strike, notes.hz_of(note), note.velocity});
    }
    hearing_ = hearing_ && held.empty();
    if (!held.empty()) return;

    for (int index = 0; index < std::min<int>(std::ssize(held_hz_), max_voices); ++index) {
        given_.push_back({first_held_key + index, 0, held_hz_[index]});
    }
    if (!hearing_) return;
    range_ = notes.range();
    for (const auto [note, sureness] : heard_.keys())
        given_.push_back({.key = note, .hz = note_hz(note, tuning_hz_), .sureness = sureness});
}

const Chord& ChordSeparator::chord_at(int ticks) const noexcept {
    return chords_[(ticks_ + 1 + ticks) % std::ssize(chords_)];
}

void ChordSeparator::begin_tick(const NoteState& notes, const Settings& settings,
                                InputHistory input, const Gains& /*gains*/,
                                const Separation& wanted) noexcept {
    settings_ = settings;
    gather(notes);
    voices_.hold(given_, ticks_ * tick_frames, settings[Parameter::lock] == 0,
                 settings[Parameter::inharmonicity]);
    chords_[ticks_ % std::ssize(chords_)] = voices_.chord();
    const ChordHistory history{chords_, ticks_};
    if (bends_) bends_->bend(history, voices_, settings[Parameter::lock] > 0);
    // What has been heard is news of the past, which has yet to go out.
    if (hearing_ && ticks_ >= heard_.delay_ticks())
        history.ago(heard_.delay_ticks()) = history.ago(0);

    if (combs_) {
        std::array<std::uint32_t, max_voices> strikes{};
        std::ranges::transform(voices_.chord(), strikes.begin(), &Voice::strike);
        combs_->begin_tick(strikes);
        combs_->want_partials(wanted.partials_wanted);
    }
    for (std::size_t index = 0; index < channels_.size(); ++index) {
        Channel& channel = channels_[index];
        if (channel.backward) {
            channel.left_by_backward = channel.backward->next(input[index], history, voices_);
            channel.forward->follow(chord_at(0), voices_);
            channel.forward->prepare();
        }
        channel.partials.follow(chord_at(0), voices_);
        if (wanted.notes_wanted) channel.partials.damp_opposed();
        channel.partials.prepare();
    }
    const auto sounds = [this](int ticks) {
        return std::ranges::any_of(chord_at(ticks), is_sounding);
    };
    // The backward pass finds an onset that comes before its MIDI.
    const std::optional<BackwardPass>& backward = channels_.front().backward;
    const bool any = sounds(0) || (backward && sounds(backward->lateness()));
    confidence_.move(any ? 1 : 0, fade_ticks_);
}

void ChordSeparator::separate(int channel, InputHistory input, const Tick& due, const Gains& gains,
                              Separation& out) noexcept {
    Channel& banks = channels_[channel];
    Tick tone;
    if (combs_) {
        Tick noise;
        std::copy_n(input[channel].now(), tick_frames, noise.begin());
        combs_->filter(channel, noise, noise);
        tone = difference(due, noise);
        banks.partials.cancel(tone);
    } else if (banks.forward) {
        tone = difference(due, banks.forward->cancel(banks.left_by_backward));
        banks.partials.cancel(tone);
    } else {
        tone = difference(due, banks.partials.cancel(due));
    }
    // A partial whose note is in doubt has no number, so it is left to the next stage.
    const Tick doubtful = banks.partials.doubtful();
    tone = difference(tone, doubtful);
    add_weighted(doubtful, confidence(), out.doubtful);

    add_weighted(tone, confidence(), out.tone);
    add_weighted(reshape(banks.partials, tone, gains), confidence(), out.reshaped);
    add_stems(channel, tone, out);
}

Tick ChordSeparator::reshape(const ChordBank& bank, const Tick& tone, const Gains& gains) noexcept {
    const Slide odd = gains[Gains::odd];
    const Slide even = gains[Gains::even];
    const auto shape = [&](const PartialGains& partials, std::array<float, 2> parity) {
        Tick shaped = tone;
        Weights changes;
        const bool balanced = parity[0] == 1 && parity[1] == 1;
        const int reach =
            std::min<int>(balanced ? partials.reach : PartialGains::size, changes.size());
        if (reach == 0) return shaped;
        dsp::vectorised([&, parity] {
            for (std::size_t k = 0; k < changes.size(); k += 2) {
                changes[k] = partials.partial[k] * parity[0] - 1;
                changes[k + 1] = partials.partial[k + 1] * parity[1] - 1;
            }
        });
        add_weighted(bank.sum(changes, reach), {1, 1}, shaped);
        return shaped;
    };

    const Tick after = shape(gains.partials_to(), {odd.to, even.to});
    if (!gains.partials_moving() && odd.from == odd.to && even.from == even.to) return after;
    return dsp::crossfade(shape(gains.partials_from(), {odd.from, even.from}), after);
}

void ChordSeparator::add_stems(int channel, const Tick& tone, Separation& out) noexcept {
    const ChordBank& bank = channels_[channel].partials;
    if (out.odd_wanted) {
        Weights odd{};
        for (std::size_t k = 0; k < odd.size(); k += 2) odd[k] = 1;
        add_weighted(bank.sum(odd), confidence(), out.odd);
    }
    if (out.partials_wanted > 0 && combs_ && combs_->extracts()) {
        // A filter for one partial cancels only the others of its own string.
        for (int slot = 0; slot < max_voices; ++slot) {
            const std::uint32_t strike = chord_at(0)[slot].strike;
            Tick own{};
            if (strike != 0)
                add_weighted(difference(tone, bank.all_but(strike)), confidence(), own);
            combs_->extract(slot, channel, own, std::span(out.partials).first(out.partials_wanted));
        }
        return;
    }
    for (int k = 0; k < out.partials_wanted; ++k) {
        Weights only{};
        only[k] = 1;
        add_weighted(bank.sum(only), confidence(), out.partials[k]);
    }
}

void ChordSeparator::end_tick(InputHistory input) noexcept {
    for (Channel& channel : channels_) {
        if (channel.forward) channel.forward->advance();
        channel.partials.advance();
    }
    if (combs_) combs_->advance();
    if (hearing_) heard_.exchange(input, ticks_ * tick_frames, range_);
    if (bends_) bends_->hear(input);
    tuner_.exchange(input, ticks_ * tick_frames, settings_, chord_at(latency_ / tick_frames),
                    voices_);
    ++ticks_;
}

void ChordSeparator::control() {
    heard_.control();
    tuner_.control(combs_ ? &*combs_ : nullptr);
}

NoteSet ChordSeparator::chord() const noexcept {
    NoteSet notes;
    for (const Voice& voice : chord_at(0)) {
        if (!voice.held || !is_likely(voice)) continue;
        notes.add(static_cast<int>(std::lround(hz_note(voice.hz, tuning_hz_))));
    }
    return notes;
}

double ChordSeparator::hz() const noexcept {
    const Voice& newest = *std::ranges::max_element(
        chord_at(0), {}, [](const Voice& voice) { return is_likely(voice) ? voice.strike : 0; });
    if (!is_likely(newest)) return 0;
    const StringDesign& design = voices_.design(newest);
    return design.string.partial(1) * sample_rate_ * newest.hz / design.given_hz;
}

}  // namespace teasel
