#include "engine/support/audio_ring.h"

#include <algorithm>
#include <bit>

namespace teasel {
namespace {

/// Atomics cannot be copied in vectors, so the loop must at least be a straight one.
void for_each_place(auto* ring, std::size_t length, std::int64_t first, std::size_t frames,
                    auto work) noexcept {
    for (std::size_t done = 0; done < frames;) {
        const std::size_t start = (static_cast<std::size_t>(first) + done) & (length - 1);
        const std::size_t count = std::min(frames - done, length - start);
#pragma GCC unroll 8
        for (std::size_t n = 0; n < count; ++n) work(ring[start + n], done + n);
        done += count;
    }
}

}  // namespace

AudioRing::AudioRing(int channels, std::size_t frames)
    : length_(std::bit_ceil(frames)), samples_(static_cast<std::size_t>(channels) * length_) {}

// A reader that sees a new sample is bound to see the claim that came before it.
void AudioRing::write(InputChannels audio, std::size_t frames) noexcept TEASEL_NONBLOCKING {
    const std::int64_t first = written_.load(std::memory_order_relaxed);
    const auto count = static_cast<std::int64_t>(frames);
    claimed_.store(first + count, std::memory_order_relaxed);
    for (std::size_t channel = 0; channel < audio.size(); ++channel) {
        const float* const samples = audio[channel];
        for_each_place(&samples_[channel * length_], length_, first, frames,
                       [samples](std::atomic<float>& place, std::size_t n) {
                           place.store(samples[n], std::memory_order_release);
                       });
    }
    written_.store(first + count, std::memory_order_release);
}

bool AudioRing::read(std::size_t channel, std::int64_t last, std::span<float> into) const {
    const std::int64_t first = last - std::ssize(into);
    for_each_place(&samples_[channel * length_], length_, first, into.size(),
                   [into](const std::atomic<float>& place, std::size_t n) {
                       into[n] = place.load(std::memory_order_acquire);
                   });
    return claimed_ - first <= static_cast<std::int64_t>(length_);
}

}  // namespace teasel
