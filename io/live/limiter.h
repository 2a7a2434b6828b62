// The last guard before a loudspeaker.
#pragma once

#include <cstddef>

#include "engine/engine.h"

namespace teasel {

/// Keeps every sample finite and within full scale, with no delay. It changes nothing until a
/// sample would pass full scale, and is exact again within a second of the last that would.
class Limiter {
public:
    explicit Limiter(double sample_rate);

    /// In place, with one gain for all channels so that the image stays put. Returns whether it
    /// turned anything down.
    bool process(OutputChannels audio, std::size_t frames) noexcept TEASEL_NONBLOCKING;

private:
    void follow(float peak) noexcept TEASEL_NONBLOCKING;

    std::size_t hold_frames_;
    double release_;
    std::size_t hold_left_ = 0;
    double gain_ = 1;
};

}  // namespace teasel
