// Delays a control value by the lookahead, so that it meets the sound that was played with it.
#pragma once

#include <cstddef>
#include <vector>

#include "dsp/tick.h"

namespace teasel {

template <typename Value>
class TickDelay {
public:
    /// `latency` is in frames.
    explicit TickDelay(int latency, const Value& initial = {})
        : ring_(latency / dsp::tick_frames + 1, initial) {}

    /// Call it once a tick. Gives what came in `latency` frames ago, valid until the next call.
    [[nodiscard]] const Value& pass(const auto& incoming) noexcept {
        ring_[oldest_] = incoming;
        if (++oldest_ == ring_.size()) oldest_ = 0;
        return ring_[oldest_];
    }

private:
    std::vector<Value> ring_;
    std::size_t oldest_ = 0;
};

}  // namespace teasel
