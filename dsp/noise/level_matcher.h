// The gain that gives one sound the level of another.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/noise/envelope_follower.h"

namespace teasel::dsp {

/// Both sounds are smoothed alike, so a swell that they share leaves the gain still, and passes
/// with no lag.
class LevelMatcher {
public:
    /// `step_rate` is how often `gain` is called, in Hz.
    explicit LevelMatcher(double step_rate) noexcept
        : wanted_(smoothing_seconds * step_rate),
          source_(smoothing_seconds * step_rate),
          repayment_steps_(repayment_seconds * step_rate) {}

    /// Takes the latest power of the sound to follow, and of the source.
    [[nodiscard]] float gain(double wanted, double source) noexcept {
        const double smooth_wanted = wanted_.follow(wanted);
        const double smooth_source = source_.follow(source);
        if (smooth_wanted == 0 || smooth_source == 0) return 0;

        // Narrow-band noise swells by chance, faster than the ratio can follow. So the energy by
        // which the result has fallen short, or overshot, is kept as a debt and soon repaid.
        const double instalment = smooth_wanted * repayment_steps_;
        const double owed = std::clamp(debt_ / instalment, -largest_credit, largest_debt);
        const double power_gain =
            smooth_wanted / smooth_source * (owed > 0 ? 1 + owed : 1 / (1 - owed));
        debt_ = owed * instalment + wanted - power_gain * source;
        return static_cast<float>(std::sqrt(power_gain));
    }

private:
    // Any quicker, and the chance swells of the bass would shake the treble.
    static constexpr double smoothing_seconds = 0.007;
    static constexpr double repayment_seconds = 0.007;
    // In instalments. An overshoot is heard more than a gap, so it is repaid harder.
    static constexpr double largest_debt = 0.5;
    static constexpr double largest_credit = 8;

    EnvelopeFollower wanted_;
    EnvelopeFollower source_;
    double repayment_steps_;
    double debt_ = 0;
};

}  // namespace teasel::dsp
