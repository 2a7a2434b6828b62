#include "io/planar_buffer.h"

#include <algorithm>

namespace teasel {

PlanarBuffer::PlanarBuffer(std::size_t channels, std::size_t frames)
    : channels_(channels), frames_(frames), samples_(channels * frames) {}

void PlanarBuffer::deinterleave(std::span<const float> interleaved) noexcept {
    const std::size_t count = interleaved.size() / channels_;
    for (std::size_t c = 0; c < channels_; ++c) {
        float* plane = channel(c);
        for (std::size_t n = 0; n < count; ++n) plane[n] = interleaved[n * channels_ + c];
        std::fill(plane + count, plane + frames_, 0.0F);
    }
}

void PlanarBuffer::interleave(std::size_t first, std::span<float> interleaved) const noexcept {
    const std::size_t count = interleaved.size() / channels_;
    for (std::size_t c = 0; c < channels_; ++c) {
        const float* plane = samples_.data() + c * frames_ + first;
        for (std::size_t n = 0; n < count; ++n) interleaved[n * channels_ + c] = plane[n];
    }
}

}  // namespace teasel
