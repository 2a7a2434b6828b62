// The gain that gives one sound the level of another.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/noise/envelope_follower.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Both sounds are smoothed alike, so a swell that they share leaves the gain still, and passes
/// with no lag.
class LevelMatcher {
public:
    /// `seconds` is the time constant of the smoothing, and of the repayment.
    LevelMatcher(double sample_rate, double seconds) noexcept
        : repayment_ticks_(seconds * sample_rate / tick_frames),
          wanted_(repayment_ticks_),
          source_(wanted_) {}

    /// Takes the latest tick's energy of the sound to follow, and of the source.
    [[nodiscard]] float gain(double wanted, double source) noexcept {
        const double smooth_wanted = wanted_.follow(wanted);
        const double smooth_source = source_.follow(source);
        if (smooth_wanted == 0 || smooth_source == 0) return 0;

        // Narrow-band noise swells by chance, faster than the ratio can follow. So the energy by
        // which the result has fallen short, or overshot, is kept as a debt and soon repaid.
        const double instalment = smooth_wanted * repayment_ticks_;
        const double owed = std::clamp(debt_ / instalment, -largest_credit, largest_debt);
        const double repaying = (1 + std::max(owed, 0.0)) / (1 - std::min(owed, 0.0));
        const double power_gain = smooth_wanted * repaying / smooth_source;
        debt_ = owed * (instalment - forgiven * smooth_wanted) + wanted - power_gain * source;
        return std::sqrt(static_cast<float>(power_gain));
    }

    /// The sound to follow is known to have fallen to this energy, so its louder past is forgotten.
    void limit(double energy) noexcept { wanted_.limit(energy); }

private:
    // In instalments. An overshoot is heard more than a gap, so it is repaid harder.
    static constexpr double largest_debt = 0.5;
    static constexpr double largest_credit = 4;
    // Or the overshoot of a decay would leave a hole long after it.
    static constexpr double forgiven = 0.15;

    double repayment_ticks_;
    EnvelopeFollower wanted_;
    EnvelopeFollower source_;
    double debt_ = 0;
};

}  // namespace teasel::dsp
