#include "engine/signal_path.h"

#include <algorithm>
#include <cmath>

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

/// Far above any sound, even one in a float file that is scaled like 16-bit integers.
constexpr float loudest_sample = 1e5F;

/// Leaves the lock room to follow the lowest note a little further down.
double longest_period(const EngineConfig& config) {
    return 1.03 * config.sample_rate / min_pitch_hz;
}

}  // namespace

SignalPath::SignalPath(const EngineConfig& config)
    : channels_(config.channels),
      latency_(Lookahead::latency_of(config)),
      follower_(config.sample_rate, channels_, longest_period(config), latency_),
      live_(config, longest_period(config)),
      mixer_(config.sample_rate, channels_),
      dry_(channels_, dsp::History(latency_)),
      heard_(channels_, dsp::History(latency_ + (latency_ > 0 ? 3 : 1) * live_.depth())) {
    if (latency_ > 0) lookahead_.emplace(config, longest_period(config));
}

void SignalPath::begin_tick(const PitchCue& cue, const Stems& stems, const Gains& gains) noexcept {
    for (dsp::History& channel : heard_) std::fill_n(channel.now(), tick_frames, 0.0F);
    parts_.odd_wanted = !stems.odd.empty() || !stems.even.empty();
    parts_.partials_wanted = std::min(static_cast<int>(stems.partials.size()) / channels_, max_partials);

    pitch_ = incoming_ = follower_.expect(cue);
    Pitch for_comb = pitch_;
    confidence_ = {};
    if (lookahead_) {
        for_comb = pitch_ = lookahead_->tune(heard_, gains, parts_);
        for_comb.present = pitch_.present && lookahead_->needs_comb();
        comb_share_ = {1 - lookahead_->share().from, 1 - lookahead_->share().to};
        confidence_ = lookahead_->confidence();
    }
    live_.tune(for_comb, heard_, latency_, gains);
    confidence_ = confidence_ + live_.confidence() * comb_share_;
    mixer_.prepare(gains, confidence_);
}

void SignalPath::process(const Block& block, const Stems& stems, std::size_t offset, Run run,
                         const Gains& gains) noexcept {
    take_input(block, offset, run);
    for (int channel = 0; channel < channels_; ++channel) {
        Tick heard;
        std::copy_n(heard_[channel].now() - latency_, tick_frames, heard.begin());
        parts_.clear();
        live_.separate(channel, heard, gains, comb_share_, parts_);
        if (lookahead_) lookahead_->separate(channel, parts_);
        write_stems(stems, channel, offset, run);
        Tick out;
        mixer_.mix(channel, run, dry_[channel].now() - latency_, heard, parts_, gains, out.data());
        if (!block.output.empty()) std::copy_n(out.begin(), run.count, block.output[channel] + offset);
    }
}

// Every channel is read before any is written, since an output may be another channel's input.
void SignalPath::take_input(const Block& block, std::size_t offset, Run run) noexcept {
    for (int channel = 0; channel < channels_; ++channel) {
        const float* input = block.input[channel] + offset;
        float* dry = dry_[channel].now() + run.first;
        float* heard = heard_[channel].now() + run.first;
        for (int n = 0; n < run.count; ++n) {
            dry[n] = std::isfinite(input[n]) ? input[n] : 0;
            heard[n] = std::abs(input[n]) <= loudest_sample ? input[n] : 0;
        }
    }
}

void SignalPath::write_stems(const Stems& stems, int channel, std::size_t offset,
                             Run run) const noexcept {
    const auto write = [&](OutputChannels stem, int index, auto sample_at) {
        if (stem.empty()) return;
        for (int n = 0; n < run.count; ++n) stem[index][offset + n] = sample_at(run.first + n);
    };
    const float* dry = dry_[channel].now() - latency_;
    write(stems.tone, channel, [&](int n) { return parts_.tone[n]; });
    write(stems.noise, channel, [&](int n) { return dry[n] - parts_.tone[n]; });
    write(stems.odd, channel, [&](int n) { return parts_.odd[n]; });
    write(stems.even, channel, [&](int n) { return parts_.tone[n] - parts_.odd[n]; });
    for (int k = 0; k < parts_.partials_wanted && k * channels_ < std::ssize(stems.partials); ++k) {
        write(stems.partials, k * channels_ + channel, [&](int n) { return parts_.partials[k][n]; });
    }
}

void SignalPath::end_tick() noexcept {
    live_.advance();
    mixer_.advance();
    follower_.hear(heard_);
    if (lookahead_) lookahead_->record(incoming_, follower_.bands());
    for (dsp::History& channel : dry_) channel.advance();
    for (dsp::History& channel : heard_) channel.advance();
}

}  // namespace teasel
