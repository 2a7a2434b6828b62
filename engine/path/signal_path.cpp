#include "engine/path/signal_path.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "dsp/simd/vectorised.h"
#include "engine/chord/chord_separator.h"
#include "engine/melody/melody_separator.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

/// A whole tick is one instruction, and any other count a call.
void copy_run(const float* from, dsp::Run run, float* to) noexcept {
    if (run.count == tick_frames) {
        std::memcpy(to, from, sizeof(Tick));
    } else {
        std::copy_n(from, run.count, to);
    }
}

std::unique_ptr<Separator> separator_for(const EngineConfig& config) {
    if (ChordSeparator::suits(config)) return std::make_unique<ChordSeparator>(config);
    return std::make_unique<MelodySeparator>(config);
}

}  // namespace

SignalPath::SignalPath(const EngineConfig& config)
    : channels_(config.channels),
      latency_(latency_of(config)),
      separator_(separator_for(config)),
      other_notes_(config, ChordSeparator::suits(config)),
      morph_(config),
      mixer_(config.sample_rate, channels_),
      dry_(channels_, dsp::History(latency_)),
      heard_(channels_, dsp::History(separator_->depth())),
      guards_(channels_, dsp::SpikeGuard(config.sample_rate)),
      offsets_(channels_, dsp::OffsetFollower(config.sample_rate)) {}

void SignalPath::begin_tick(const NoteState& notes, const Settings& settings, const Stems& stems,
                            const Gains& gains) noexcept {
    parts_.odd_wanted = !stems.odd.empty() || !stems.even.empty();
    parts_.partials_wanted =
        stems.partials.empty()
            ? 0
            : std::min(static_cast<int>(stems.partials.size()) / channels_, max_partials);
    parts_.notes_wanted = morph_.wakes(settings, gains);
    const bool stems_wanted = !stems.tone.empty() || !stems.noise.empty() || !stems.even.empty();
    parts_.tone_wanted =
        gains.tell_parts_apart() || stems_wanted || parts_.odd_wanted || parts_.partials_wanted > 0;

    separator_->begin_tick(notes, settings, heard_, gains, parts_);
    other_notes_.begin_tick(notes, settings, stems_wanted, *separator_);
    if (parts_.notes_wanted) morph_.begin_tick(*separator_, gains);
    mixer_.prepare(gains, separator_->confidence(), separator_->hz(), morph_.loudness());
}

void SignalPath::process(const Block& block, const Stems& stems, std::size_t offset, dsp::Run run,
                         const Gains& gains) noexcept {
    dsp::vectorised([&] {
        take_input(block, offset, run);
        for (int channel = 0; channel < channels_; ++channel) {
            Tick heard;
            std::memcpy(heard.data(), heard_[channel].now() - latency_, sizeof heard);
            parts_.clear();
            separator_->separate(channel, heard_, heard, gains, parts_);
            other_notes_.divide(channel, heard, parts_);
            write_stems(stems, channel, offset, run);
            if (parts_.notes_wanted) morph_.apply(channel, run, heard, parts_);
            const Tick out =
                mixer_.mix(channel, run, dry_[channel].now() - latency_, heard, parts_, gains);
            if (!block.output.empty())
                copy_run(&out[run.first], run, block.output[channel] + offset);
        }
    });
}

// Every channel is read before any is written, since an output may be another channel's input.
void SignalPath::take_input(const Block& block, std::size_t offset, dsp::Run run) noexcept {
    for (int channel = 0; channel < channels_; ++channel) {
        float* const dry = dry_[channel].now();
        copy_run(block.input[channel] + offset, run, dry + run.first);
        Tick finite;
        std::memcpy(finite.data(), dry, sizeof finite);
        Tick heard;
        const dsp::SpikeGuard guard = guards_[channel];
        const dsp::Slide dc = offsets_[channel].offset();
        const int end = run.end();
        for (int n = 0; n < tick_frames; ++n) {
            const float arrived = n < end ? 1 : 0;
            const bool is_finite = std::abs(finite[n]) <= std::numeric_limits<float>::max();
            finite[n] = is_finite ? finite[n] : 0;
            heard[n] = arrived * (guard.pass(finite[n]) - dc[n]);
        }
        std::memcpy(dry, finite.data(), sizeof finite);
        std::memcpy(heard_[channel].now(), heard.data(), sizeof heard);
    }
}

void SignalPath::advance_input(int channel) noexcept {
    const float* dry = dry_[channel].now();
    Tick guarded;
    for (int n = 0; n < tick_frames; ++n) guarded[n] = guards_[channel].pass(dry[n]);
    offsets_[channel].advance(guarded);
    guards_[channel].advance(dry);
    dry_[channel].advance();
    heard_[channel].advance();
    std::fill_n(heard_[channel].now(), tick_frames, 0.0F);
}

void SignalPath::write_stems(const Stems& stems, int channel, std::size_t offset,
                             dsp::Run run) const noexcept {
    const auto write = [&](OutputChannels stem, int index, auto sample_at) {
        if (stem.empty()) return;
        for (int n = 0; n < run.count; ++n) stem[index][offset + n] = sample_at(run.first + n);
    };
    const float* dry = dry_[channel].now() - latency_;
    const auto tone = [&](int n) { return parts_.tone[n] + parts_.other[n]; };
    write(stems.tone, channel, tone);
    write(stems.noise, channel, [&](int n) { return dry[n] - tone(n); });
    write(stems.odd, channel, [&](int n) { return parts_.odd[n]; });
    write(stems.even, channel, [&](int n) { return tone(n) - parts_.odd[n]; });
    for (int k = 0; k < parts_.partials_wanted && k * channels_ < std::ssize(stems.partials); ++k) {
        write(stems.partials, k * channels_ + channel,
              [&](int n) { return parts_.partials[k][n]; });
    }
}

void SignalPath::end_tick() noexcept {
    separator_->end_tick(heard_);
    other_notes_.end_tick(heard_);
    if (parts_.notes_wanted) morph_.end_tick();
    mixer_.advance();
    dsp::vectorised([&] {
        for (int channel = 0; channel < channels_; ++channel) advance_input(channel);
    });
}

}  // namespace teasel
