// Keeps a boost of the noise from boosting the tone that a comb lets through at a change of note.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/tick.h"

namespace teasel::dsp {

/// A limiter with no delay. Its ceiling is what the noise has lately been, as a share of the sound.
class BurstGuard {
public:
    explicit BurstGuard(double sample_rate) noexcept
        : release_(static_cast<float>(std::exp(-1 / (0.012 * sample_rate)))),
          fall_(static_cast<float>(tick_frames / (0.08 * sample_rate))),
          rise_(static_cast<float>(1 + tick_frames / (0.08 * sample_rate))) {}

    /// The share of `noise` that may be boosted. `sound` is the whole of that frame.
    [[nodiscard]] float pass(float noise, float sound) noexcept {
        noise_peak_ = std::max(std::abs(noise), noise_peak_ * release_);
        sound_peak_ = std::max(std::abs(sound), sound_peak_ * release_);
        const float ceiling = headroom * usual_share_ * sound_peak_;
        return noise_peak_ > ceiling ? ceiling / noise_peak_ : 1;
    }

    /// Ends a tick in which there was a note.
    void learn() noexcept {
        if (sound_peak_ == 0) return;
        const float share = std::max(least_share, noise_peak_ / sound_peak_);
        // A burst is over before it has raised this by much.
        usual_share_ = share > usual_share_ ? std::min(share, usual_share_ * rise_)
                                            : usual_share_ + fall_ * (share - usual_share_);
    }

private:
    static constexpr float headroom = 2;
    static constexpr float least_share = 0.02F;

    float release_;
    float fall_;
    float rise_;
    float noise_peak_ = 0;
    float sound_peak_ = 0;
    float usual_share_ = 0.05F;
};

}  // namespace teasel::dsp
