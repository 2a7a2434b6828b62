// Lets other threads read the latest audio, with no way for them to hold up the audio step.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/engine.h"

namespace teasel {

/// One thread writes, over the oldest frames. Any number may read, and a slow one loses audio.
class AudioRing {
public:
    /// Keeps at least `frames`.
    AudioRing(int channels, std::size_t frames);

    void write(InputChannels audio, std::size_t frames) noexcept TEASEL_NONBLOCKING;
    /// Moves `end` forward without writing. The frames passed over hold stale audio.
    void skip_to(std::int64_t frame) noexcept { written_ = frame; }

    [[nodiscard]] std::size_t channels() const noexcept { return samples_.size() / length_; }
    /// The number of frames so far.
    [[nodiscard]] std::int64_t end() const noexcept { return written_; }
    /// Copies the frames before `last`, which must not be past `end`; before frame 0 there is
    /// silence. Returns false if any of them had been written over.
    [[nodiscard]] bool read(std::size_t channel, std::int64_t last, std::span<float> into) const;

private:
    std::size_t length_;  ///< A power of two.
    std::vector<std::atomic<float>> samples_;
    std::atomic<std::int64_t> claimed_ = 0;  ///< Ahead of `written_` during a write.
    std::atomic<std::int64_t> written_ = 0;
};

}  // namespace teasel
