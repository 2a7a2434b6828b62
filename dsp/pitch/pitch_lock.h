// Keeps an estimate of a note's period exact while the pitch moves.
#pragma once

#include <algorithm>
#include <span>

#include "dsp/comb/allpass_delay.h"
#include "dsp/pitch/octave_bands.h"
#include "dsp/sinc.h"

namespace teasel::dsp {

/// Each tick takes a Gauss-Newton step on what a comb would leave, and feeds it to a Kalman filter
/// of the period and its slope. So the lock predicts a vibrato instead of trailing it.
///
/// Every octave votes by its own ratio of tone to noise. Otherwise the loud low partials would
/// steer, and their noise would shake the notches of the high ones. Channels vote apart, too.
class PitchLock {
public:
    /// It follows the sound that lies `delay` frames back in the bands.
    PitchLock(double sample_rate, double longest_period, int delay = 0);

    /// How many frames of the bands it reads, besides the delay.
    [[nodiscard]] static int depth(double longest_period) noexcept;

    void start(double period) noexcept;
    /// Call it after each tick that is pushed to the bands.
    void follow(std::span<const OctaveBands> channels) noexcept;

    /// From now on, each tick also takes the period by `share` of the way to `period`.
    void draw_to(double period, double share) noexcept {
        lure_ = period;
        pull_ = share;
    }

    /// For the coming tick.
    [[nodiscard]] MovingLength period() const noexcept {
        return {period_, (slope_ + drawn()) / tick_frames};
    }

    /// The share of the sound that the lock has lately failed to predict.
    [[nodiscard]] float misfit() const noexcept;
    /// Whether it has run for long enough that its misfit is worth asking for.
    [[nodiscard]] bool settled() const noexcept { return age_ >= memory_ticks(); }

private:
    /// What one tick says of the period.
    struct Reading {
        double error = 0;      // By how many frames it is too short.
        double weight = 0;     // 1 for an average tick of a clear note.
        double precision = 0;  // One over the relative variance of a whole period's readings.
    };

    [[nodiscard]] BandMatch measure(std::span<const OctaveBands> channels,
                                    double lag) const noexcept;
    [[nodiscard]] double drawn() const noexcept {
        return std::clamp(pull_ * (lure_ - period_), -2.5, 2.5);
    }
    [[nodiscard]] double memory_ticks() const noexcept;
    void remember(const BandMatch& tick) noexcept;
    [[nodiscard]] Reading weigh(const BandMatch& tick) const noexcept;
    void correct(const Reading& reading) noexcept;
    [[nodiscard]] double slope_noise(double precision) noexcept;
    void predict(double precision) noexcept;

    double sample_rate_;
    double tick_seconds_;
    double longest_period_;
    int delay_;
    SincInterpolator interpolator_;
    OctaveBands::Lanes band_width_{};
    OctaveBands::Lanes least_noise_{};

    int age_ = 0;
    BandMatch mean_;
    OctaveBands::Lanes gain_{};

    double period_ = 0;
    double slope_ = 0;  // Per tick.
    double period_variance_ = 0;
    double covariance_ = 0;
    double slope_variance_ = 0;
    double lure_ = 0;
    double pull_ = 0;
    double drift_ = 0;   // The period's relative change in a second.
    double unrest_ = 0;  // The mean of its square.
};

}  // namespace teasel::dsp
