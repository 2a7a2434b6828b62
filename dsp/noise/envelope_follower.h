// Follows the power of a sound.
#pragma once

#include <algorithm>
#include <cmath>

namespace teasel::dsp {

/// Two one-pole averages in a row. With one, the ripple would roughen whatever it modulates.
class EnvelopeFollower {
public:
    /// The time constant of each average, counted in calls of `follow`.
    explicit EnvelopeFollower(double time_constant) noexcept
        : speed_(1 - std::exp(-1 / time_constant)) {}

    /// Takes the power of the latest stretch of sound, and returns the smoothed power.
    double follow(double power) noexcept {
        rough_ += speed_ * (power - rough_);
        smooth_ += speed_ * (rough_ - smooth_);
        if (rough_ + smooth_ < silence) reset(0);
        return smooth_;
    }

    void scale(double ratio) noexcept {
        rough_ *= ratio;
        smooth_ *= ratio;
    }
    void limit(double power) noexcept {
        rough_ = std::min(rough_, power);
        smooth_ = std::min(smooth_, power);
    }
    void reset(double power) noexcept { rough_ = smooth_ = power; }

private:
    static constexpr double silence = 1e-24;  // -240 dB: a decay ends before it turns denormal.

    double speed_;
    double rough_ = 0;
    double smooth_ = 0;
};

}  // namespace teasel::dsp
