// The gain that gives one sound the envelope of another.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/envelope_follower.h"

namespace teasel::dsp {

class LevelMatcher {
public:
    /// `step_rate` is how often `gain` is called, in Hz.
    explicit LevelMatcher(double step_rate) noexcept
        : wanted_(quick_seconds * step_rate),
          source_(quick_seconds * step_rate),
          slow_wanted_(slow_seconds * step_rate),
          slow_result_(slow_seconds * step_rate) {
        source_.reset(1);
    }

    /// Takes the latest power of the sound to follow, and of the source, whose mean is near 1.
    [[nodiscard]] float gain(double wanted, double source) noexcept {
        // Dividing by the source's own envelope takes out its chance swells, which would otherwise
        // add to those of the sound that it follows.
        const double power_gain = wanted_.follow(wanted) / (source_.follow(source) + 1e-3);

        // Narrow-band noise swells faster than that division can follow, and would end up too loud.
        const double allowed = slow_wanted_.follow(wanted);
        const double result = slow_result_.follow(power_gain * source);
        const double trim = result > allowed ? allowed / result : 1;
        return static_cast<float>(std::sqrt(power_gain) * trim);
    }

private:
    // Any quicker, and the gain's own movement smears the spectrum.
    static constexpr double quick_seconds = 0.004;
    static constexpr double slow_seconds = 0.02;

    EnvelopeFollower wanted_;
    EnvelopeFollower source_;
    EnvelopeFollower slow_wanted_;
    EnvelopeFollower slow_result_;
};

}  // namespace teasel::dsp
