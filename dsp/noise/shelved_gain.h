// A moving gain whose brief rises leave the treble alone.
#pragma once

#include <array>

#include "dsp/tick.h"

namespace teasel::dsp {

/// The gain that fills a chance gap in the bass of a dark noise would be heard as a puff of hiss.
class ShelvedGain {
public:
    /// A one-pole lowpass, unrolled over a tick.
    struct Lowpass {
        std::array<float, 2 * tick_frames> response{};  ///< After a tick of zeros.
        Tick decay{};
        float last = 0;
    };

    explicit ShelvedGain(double sample_rate) noexcept;

    void apply(float gain, Tick& samples) noexcept;

private:
    void move(Slide& slide, float gain) const noexcept;

    alignas(64) Lowpass bass_;
    float glide_;
    float usual_speed_;
    float usual_ = 1;
    float brightness_ = 0;  // Above 0, the gaps are in the treble itself.
    Slide bass_gain_{1, 1};
    Slide treble_gain_{1, 1};
};

}  // namespace teasel::dsp
