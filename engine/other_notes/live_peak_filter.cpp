#include "engine/other_notes/live_peak_filter.h"

#include <array>
#include <cstring>
#include <memory>
#include <utility>

#include "dsp/simd/flush_to_zero.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

/// A design waits this long, as it would for a control thread, so that a file sounds as it would
/// live.
constexpr double design_seconds = 0.0015;

}  // namespace

LivePeakFilter::LivePeakFilter(const EngineConfig& config, const NotchStyle& style)
    : sample_rate_(config.sample_rate),
      designer_(sample_rate_, style),
      hop_(static_cast<int>(style.hop * designer_.window_frames())),
      fade_ticks_(dsp::ticks_in(style.fade_seconds, sample_rate_)),
      tap_(sample_rate_, config.channels, designer_.window_frames() / sample_rate_) {
    channels_.reserve(config.channels);
    while (std::ssize(channels_) < config.channels) channels_.emplace_back(length());
}

void LivePeakFilter::restart() noexcept {
    next_.reset();
    playing_.reset();
    leaving_.reset();
    fade_ = dsp::Ramp(1);
    // The gap tells the control step that what it heard before is long past.
    frame_ +=
        static_cast<std::int64_t>(dsp::SoloDetector::ring_seconds * sample_rate_) / hop_ * hop_;
    restarted_at_ = frame_;
}

void LivePeakFilter::begin_tick() noexcept {
    if (fade_.slide().to == 1) {
        leaving_.reset();
        if (!next_) next_ = handover_.take();
        if (next_ && next_->due_frame < restarted_at_) next_.reset();
        if (next_ && next_->due_frame <= frame_) {
            leaving_ = std::exchange(playing_, std::move(next_));
            for (Channel& own : channels_) {
                own.leaving = own.playing;
                own.playing.restart();
            }
            fade_ = dsp::Ramp(0);
        }
    }
    fade_.move(1, fade_ticks_);
}

Tick LivePeakFilter::filter(int channel, const Tick& samples) noexcept {
    Channel& own = channels_[channel];
    std::memcpy(own.past.now(), samples.data(), sizeof samples);

    Tick after = samples;
    if (playing_) own.playing.filter(playing_->fir, own.past, after);
    const dsp::Slide fade = fade_.slide();
    if (fade.rests_at(1)) return after;

    Tick before = samples;
    if (leaving_) own.leaving.filter(leaving_->fir, own.past, before);
    for (int n = 0; n < tick_frames; ++n)
        after[n] = before[n] + dsp::eased(fade[n]) * (after[n] - before[n]);
    return after;
}

void LivePeakFilter::end_tick(std::optional<float> hz) noexcept {
    hz_.store(hz.value_or(-1), std::memory_order_relaxed);
    std::array<const float*, max_channels> tick{};
    for (std::size_t c = 0; c < channels_.size(); ++c) tick[c] = channels_[c].past.now();
    tap_.send(InputChannels(tick).first(channels_.size()), frame_);
    for (Channel& own : channels_) own.past.advance();
    frame_ += tick_frames;
}

void LivePeakFilter::control() {
    tap_.receive();
    if (tap_.end() - designed_at_ < hop_) return;
    const dsp::FlushToZero flush_to_zero;
    const auto elapsed = static_cast<double>(tap_.end() - std::exchange(designed_at_, tap_.end()));
    const double seconds = elapsed / sample_rate_;
    const float hz = hz_.load(std::memory_order_relaxed);
    const auto recent = tap_.last(designer_.window_frames());
    const auto due_frame = tap_.end() + static_cast<std::int64_t>(design_seconds * sample_rate_);
    dsp::PartitionedFir fir = designer_.design(recent, seconds);
    const float solo = hz < 0 ? 0 : designer_.find_solo(hz, seconds);
    handover_.send(std::make_unique<Design>(Design{due_frame, std::move(fir), solo}));
}

}  // namespace teasel
