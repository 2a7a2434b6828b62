#include "io/live/limiter.h"

#include <algorithm>
#include <cmath>

namespace teasel {
namespace {

// A gain that moved within a period of the lowest note would be heard as distortion.
constexpr double hold_seconds = 1 / min_pitch_hz;
constexpr double release_seconds = 0.08;
// A steady tone's peaks differ a little with where the samples fall; all of them renew the hold.
constexpr double near_full_scale = 0.98;
constexpr double released = 0.9999;

}  // namespace

Limiter::Limiter(double sample_rate)
    : hold_frames_(static_cast<std::size_t>(hold_seconds * sample_rate)),
      release_(1 - std::exp(-1 / (release_seconds * sample_rate))) {}

bool Limiter::process(OutputChannels audio, std::size_t frames) noexcept TEASEL_NONBLOCKING {
    bool limited = false;
    for (std::size_t n = 0; n < frames; ++n) {
        float peak = 0;
        for (float* channel : audio) {
            if (!std::isfinite(channel[n])) channel[n] = 0;
            peak = std::max(peak, std::abs(channel[n]));
        }
        follow(peak);
        if (gain_ == 1) continue;

        limited = true;
        for (float* channel : audio) channel[n] = static_cast<float>(channel[n] * gain_);
    }
    return limited;
}

void Limiter::follow(float peak) noexcept TEASEL_NONBLOCKING {
    if (hold_left_ > 0) {
        --hold_left_;
    } else {
        gain_ = gain_ > released ? 1 : gain_ + release_ * (1 - gain_);
    }
    if (peak * gain_ > 1) gain_ = 1.0 / peak;
    if (peak > 1 && peak * gain_ > near_full_scale) hold_left_ = hold_frames_;
}

}  // namespace teasel
