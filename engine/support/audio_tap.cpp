#include "engine/support/audio_tap.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace teasel {

AudioTap::AudioTap(double sample_rate, int channels, double longest_seconds)
    : longest_(std::llround(longest_seconds * sample_rate)),
      ring_(channels, 2 * (longest_ + step)),
      received_(channels, dsp::SteppedHistory<step>(longest_)) {}

void AudioTap::send(std::span<const dsp::History> input, std::int64_t frame) noexcept {
    std::array<const float*, max_channels> tick{};
    for (std::size_t c = 0; c < input.size(); ++c) tick[c] = input[c].now();
    send(InputChannels(tick).first(input.size()), frame);
}

void AudioTap::send(InputChannels tick, std::int64_t frame) noexcept {
    if (frame != ring_.end()) {
        unbroken_since_ = frame;
        ring_.skip_to(frame);
    }
    ring_.write(tick, dsp::tick_frames);
}

void AudioTap::receive() noexcept {
    const std::int64_t sent = ring_.end();
    if (const std::int64_t since = unbroken_since_; since > end_) {
        begin_ = end_ = since;
        constexpr std::array<float, step> silence{};
        for (auto& channel : received_) {
            for (std::int64_t frame = 0; frame < longest_; frame += step)
                channel.push(silence.data());
        }
    }
    for (; end_ + step <= sent; end_ += step) {
        if (sent - end_ >= longest_ + 2 * step) continue;
        for (std::size_t c = 0; c < received_.size(); ++c) {
            // A stall of `longest_` in this loop mixes newer audio in, and spoils a few spectra.
            static_cast<void>(ring_.read(c, end_ + step, {received_[c].now(), step}));
            received_[c].advance();
        }
    }
    begin_ = std::max(begin_, end_ - longest_);
}

std::vector<std::span<const float>> AudioTap::last(std::size_t frames) const {
    std::vector<std::span<const float>> channels;
    channels.reserve(received_.size());
    for (const auto& channel : received_) channels.emplace_back(channel.now() - frames, frames);
    return channels;
}

}  // namespace teasel
