#include "engine/other_notes/centred_peak_filter.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "engine/other_notes/peak_window.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr int hops_per_window = 4;
/// Of Hann windows at that overlap, once before the transform and once after it.
constexpr float overlap_gain = 1.5F;
constexpr double shortest_window_seconds = 0.03;
constexpr dsp::PeakScale scale{.floor_hz = 500, .contrast_hz = 500, .noise_contrast = 3.2F};
constexpr dsp::CutRule rule{.threshold = -2, .knee = 6, .slope = 2};

/// The latency must hold the window, a hop for the frame after it, and a hop to do the work in.
int window_frames(const EngineConfig& config) noexcept {
    const unsigned fitting = latency_of(config) * hops_per_window / (hops_per_window + 2);
    return std::min(peak_window_frames(config.sample_rate),
                    static_cast<int>(std::bit_floor(fitting)));
}

}  // namespace

bool CentredPeakFilter::suits(const EngineConfig& config) noexcept {
    return window_frames(config) >= shortest_window_seconds * config.sample_rate;
}

CentredPeakFilter::CentredPeakFilter(const EngineConfig& config)
    : sample_rate_(config.sample_rate),
      latency_(latency_of(config)),
      size_(window_frames(config)),
      hop_(size_ / hops_per_window),
      dft_(size_),
      peak_cut_(dft_.bins(), sample_rate_ / size_, scale),
      solo_detector_(dft_.bins()),
      solos_(latency_ - size_),
      window_(size_),
      power_(dft_.bins()),
      waiting_power_(power_),
      prominence_{power_, power_, power_},
      cut_(power_),
      mask_(power_),
      frame_of_peaks_(size_) {
    for (int n = 0; n < size_; ++n)
        window_[n] = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * n / size_));
    const dsp::Spectrum bins(power_.size());
    const std::vector<float> ring(std::bit_ceil(static_cast<unsigned>(latency_ + tick_frames)));
    channels_.assign(config.channels, {bins, bins, ring});
}

void CentredPeakFilter::restart() noexcept {
    frame_ = 0;
    steps_done_ = 0;
    solo_detector_.forget();
    std::ranges::fill(power_, 0);
    std::ranges::fill(waiting_power_, 0);
    for (std::vector<float>& frame : prominence_) std::ranges::fill(frame, 0);
    for (Channel& channel : channels_) {
        std::ranges::fill(channel.newest, 0);
        std::ranges::fill(channel.peaks, 0);
    }
}

std::size_t CentredPeakFilter::place_of(std::int64_t frame) const noexcept {
    return static_cast<std::size_t>(frame) & (channels_.front().peaks.size() - 1);
}

Tick CentredPeakFilter::filter(int channel, const Tick& heard) const noexcept {
    const float* peaks = &channels_[channel].peaks[place_of(frame_ - latency_)];
    Tick noise;
    for (int n = 0; n < tick_frames; ++n) noise[n] = heard[n] - peaks[n];
    return noise;
}

void CentredPeakFilter::end_tick(InputHistory input, float hz) noexcept {
    for (Channel& channel : channels_)
        std::fill_n(&channel.peaks[place_of(frame_ - latency_)], tick_frames, 0.0F);

    // The newest frame ends where this hop began.
    const auto into_hop = static_cast<int>(frame_ % hop_);
    const auto count = static_cast<int>(channels_.size());
    const int steps = 2 * count + 2;
    for (; steps_done_ < steps * (into_hop + tick_frames) / hop_; ++steps_done_) {
        if (steps_done_ < count) {
            analyse(channels_[steps_done_], input[steps_done_].now() - into_hop);
        } else if (steps_done_ == count) {
            find_prominence();
        } else if (steps_done_ == count + 1) {
            find_mask(hz);
        } else {
            synthesise(channels_[steps_done_ - count - 2], frame_ - into_hop - hop_ - size_);
        }
    }
    steps_done_ %= steps;
    solo_ = solos_.pass(solo_detector_.solo());
    frame_ += tick_frames;
}

void CentredPeakFilter::analyse(Channel& channel, const float* end) noexcept {
    std::swap(channel.waiting, channel.newest);
    dft_.forward(end - size_, window_, channel.newest);
    dft_.add_power(channel.newest, power_);
}

void CentredPeakFilter::find_prominence() noexcept {
    std::swap(prominence_[0], prominence_[1]);
    std::swap(prominence_[1], prominence_[2]);
    peak_cut_.find_prominence(power_, prominence_[2]);
}

void CentredPeakFilter::find_mask(float hz) noexcept {
    // A partial lasts through all three frames, and a chance peak of the noise does not.
    const std::span<float> mean = prominence_[0];
    dsp::vectorised([&, own = prominence_[1].data(), next = prominence_[2].data()] {
        for (std::size_t k = 0; k < mean.size(); ++k)
            mean[k] = (mean[k] + next[k]) / 4 + own[k] / 2;
    });
    peak_cut_.find_cut(mean, rule, cut_);
    solo_detector_.hear(waiting_power_, cut_, hz * size_ / sample_rate_, hop_ / sample_rate_);
    std::swap(waiting_power_, power_);
    std::ranges::fill(power_, 0);
    dsp::to_spectrum_order(cut_, mask_);
    dsp::vectorised([&] {
        for (float& value : mask_) value = (1 / overlap_gain) * (1 - dsp::amplitude_of(-value));
    });
}

void CentredPeakFilter::synthesise(Channel& channel, std::int64_t first_frame) noexcept {
    dsp::vectorised([mask = std::span(mask_), parts = dsp::as_floats(channel.waiting)] {
        for (std::size_t k = 0; k < mask.size(); ++k) {
            parts[2 * k] *= mask[k];
            parts[2 * k + 1] *= mask[k];
        }
    });
    const std::span frame(frame_of_peaks_);
    dft_.inverse(channel.waiting, frame.first(size_ / 2), frame.last(size_ / 2));
    // A hop at a time, since the ring never wraps within one.
    for (int start = 0; start < size_; start += hop_) {
        dsp::vectorised([out = &channel.peaks[place_of(first_frame + start)], count = hop_,
                         samples = &frame[start], window = &window_[start]] {
            for (int n = 0; n < count; ++n) out[n] += window[n] * samples[n];
        });
    }
}

}  // namespace teasel
