// Gives the control step the latest input, for taking spectra.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "dsp/history.h"
#include "engine/support/audio_ring.h"

namespace teasel {

/// The audio step may leave ticks out. The control step sees only those since the last gap.
class AudioTap {
public:
    /// `longest_seconds` is the most that `last` will be asked for.
    AudioTap(double sample_rate, int channels, double longest_seconds);

    /// Audio step. Sends the tick at `now()`, which starts at `frame` of the stream.
    void send(std::span<const dsp::History> input, std::int64_t frame) noexcept;
    void send(InputChannels tick, std::int64_t frame) noexcept;

    // Control step. `receive` brings `begin` and `end`, the frames on hand, up to date.
    void receive() noexcept;
    [[nodiscard]] std::int64_t begin() const noexcept { return begin_; }
    [[nodiscard]] std::int64_t end() const noexcept { return end_; }
    /// The `frames` before `end` of each channel, until the next `receive`. Before `begin` there is
    /// silence.
    [[nodiscard]] std::vector<std::span<const float>> last(std::size_t frames) const;

private:
    /// `end` moves by this many frames, so that control steps in quick succession share a spectrum.
    static constexpr int step = 8 * dsp::tick_frames;

    std::int64_t longest_;
    AudioRing ring_;
    std::atomic<std::int64_t> unbroken_since_ = 0;

    std::int64_t begin_ = 0;
    std::int64_t end_ = 0;
    std::vector<dsp::SteppedHistory<step>> received_;
};

}  // namespace teasel
