// A moving gain whose brief rises leave the treble alone.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/tick.h"

namespace teasel::dsp {

/// The gain that fills a chance gap in the bass of a dark noise would be heard as a puff of hiss.
class ShelvedGain {
public:
    explicit ShelvedGain(double sample_rate) noexcept
        : glide_(static_cast<float>(1 - std::exp(-tick_frames / (glide_seconds * sample_rate)))),
          bass_speed_(
              static_cast<float>(1 - std::exp(-2 * std::numbers::pi * corner_hz / sample_rate))),
          usual_speed_(static_cast<float>(tick_frames / (usual_seconds * sample_rate))) {}

    void apply(float gain, Tick& samples) noexcept {
        Tick bass;
        Tick treble;
        for (int n = 0; n < tick_frames; ++n) {
            bass[n] = bass_ = (1 - bass_speed_) * bass_ + bass_speed_ * samples[n];
            treble[n] = samples[n] - bass[n];
        }
        if (std::abs(bass_) < silence) bass_ = 0;

        usual_ += usual_speed_ * (gain - usual_);
        brightness_ += usual_speed_ * (energy(treble) - energy(bass) - brightness_);
        if (std::abs(brightness_) < silence) brightness_ = 0;
        move(bass_gain_, gain);
        move(treble_gain_, brightness_ > 0 ? gain : std::min(gain, headroom * usual_));
        for (int n = 0; n < tick_frames; ++n) {
            samples[n] = bass_gain_[n] * bass[n] + treble_gain_[n] * treble[n];
        }
    }

private:
    static constexpr double corner_hz = 3000;
    static constexpr double glide_seconds = 0.0003;
    static constexpr float loudest = 16;
    static constexpr float headroom = 1.3F;
    static constexpr double usual_seconds = 0.04;
    static constexpr float silence = 1e-20F;

    // A sharp turn of the gain would spread the bass into the treble as a click.
    void move(Slide& slide, float gain) const noexcept {
        slide.move_to(slide.to + glide_ * (std::min(gain, loudest) - slide.to));
    }

    float glide_;
    float bass_speed_;
    float usual_speed_;
    float usual_ = 1;
    float brightness_ = 0;  // Above 0, the gaps are in the treble itself.
    float bass_ = 0;
    Slide bass_gain_{1, 1};
    Slide treble_gain_{1, 1};
};

}  // namespace teasel::dsp
