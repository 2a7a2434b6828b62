// Mixes two estimates of the same noise. Each has some tone left in it, so the quieter is the
// better.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "dsp/decibels.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Each weighs as the inverse of its recent power, the same in every channel.
class QuieterMix {
public:
    struct Odds {
        float of_second = 1;   ///< Against the first, at equal power.
        bool squared = false;  ///< Whether the ratio of the powers counts twice.
    };

    QuieterMix(double sample_rate, int channels, Odds odds)
        : odds_(odds),
          pace_(static_cast<float>(1 - std::exp(-tick_frames / sample_rate / smoothing_seconds))),
          energies_(channels) {}

    [[nodiscard]] Tick mix(int channel, const Tick& first, const Tick& second) noexcept {
        energies_[channel] = {energy(first), energy(second)};
        Tick mixed;
        for (int n = 0; n < tick_frames; ++n)
            mixed[n] = second[n] + first_share_[n] * (first[n] - second[n]);
        return mixed;
    }

    void end_tick() noexcept {
        for (int which = 0; which < 2; ++which) {
            float sum = least_power;
            for (const Pair& channel : energies_) sum += channel[which];
            rough_mean_[which] += pace_ * (sum - rough_mean_[which]);
            mean_[which] += pace_ * (rough_mean_[which] - mean_[which]);
        }
        const float ratio = std::min(mean_[0] / mean_[1], 1e9F);
        first_share_.move_to(1 / (1 + odds_.of_second * (odds_.squared ? ratio * ratio : ratio)));
    }

    // In a tick, lately. Both are above 0 once a tick has ended.
    [[nodiscard]] float second_energy() const noexcept { return mean_[1]; }
    [[nodiscard]] float mixed_energy() const noexcept {
        return first_share_.to * mean_[0] + (1 - first_share_.to) * mean_[1];
    }

private:
    using Pair = std::array<float, 2>;

    /// The time constant of each of two smoothings: short enough to catch a slur.
    static constexpr double smoothing_seconds = 0.004;

    Odds odds_;
    float pace_;
    std::vector<Pair> energies_;  // Of each channel, in this tick.
    Pair rough_mean_{};
    Pair mean_{};
    Slide first_share_;
};

}  // namespace teasel::dsp
