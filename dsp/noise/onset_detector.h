// Notices where a noise stops being what it was: at an attack, or a leap of the pitch.
#pragma once

#include <cmath>

#include "dsp/noise/recent_peak.h"
#include "dsp/tick.h"

namespace teasel::dsp {

enum class Onset {
    none,
    smooth,
    abrupt,  ///< Within one tick, so it is a click itself.
};

class OnsetDetector {
public:
    explicit OnsetDetector(double sample_rate) noexcept
        : tick_seconds_(static_cast<float>(tick_frames / sample_rate)) {}

    /// `period` may be 0. `cycle_ticks` spans the pulse in each period, which is no attack.
    [[nodiscard]] Onset hear(float energy, double period, int cycle_ticks) noexcept {
        const bool leaps = period > 0 && std::abs(period - period_) > leap * period;
        if (period > 0) period_ += (period - period_) * (leaps ? 1 : tick_seconds_ / glide_seconds);

        const bool rises = energy > attack * usual_;
        const bool abrupt = energy > attack * peak_;
        peak_ = recent_.follow(energy, cycle_ticks);
        usual_ += (peak_ - usual_) * tick_seconds_ / (peak_ > usual_ ? rise_seconds : fall_seconds);
        if (rises || usual_ < silence) usual_ = peak_;

        if (rises && abrupt) return Onset::abrupt;
        return rises || leaps ? Onset::smooth : Onset::none;
    }

private:
    // A wide vibrato stays within half of this.
    static constexpr double leap = 0.05;
    static constexpr float glide_seconds = 0.01F;
    // Any less, or a quicker fall, and the chance swells of a narrow band would pass for attacks.
    static constexpr float attack = 8;
    static constexpr float rise_seconds = 0.02F;
    static constexpr float fall_seconds = 0.05F;
    static constexpr float silence = 1e-24F;

    float tick_seconds_;
    double period_ = 0;
    RecentPeak recent_;
    float peak_ = 0;
    float usual_ = 0;
};

}  // namespace teasel::dsp
