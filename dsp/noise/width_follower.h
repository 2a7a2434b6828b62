// Makes two new noises as alike as two real channels are.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/tick.h"

namespace teasel::dsp {

class WidthFollower {
public:
    explicit WidthFollower(double sample_rate) noexcept
        : kept_(std::exp(-tick_frames / (memory_seconds * sample_rate))) {}

    void hear(const Tick& lead, const Tick& own) noexcept {
        Tick sum;
        for (int n = 0; n < tick_frames; ++n) sum[n] = lead[n] + own[n];
        lead_ = kept_ * lead_ + energy(lead);
        own_ = kept_ * own_ + energy(own);
        sum_ = kept_ * sum_ + energy(sum);
        if (lead_ + own_ < silence) lead_ = own_ = sum_ = 0;
    }

    /// From two unrelated noises, one that has the heard correlation with `lead`.
    [[nodiscard]] Tick blend(const Tick& lead, Tick own) const noexcept {
        const double full = 2 * std::sqrt(lead_ * own_);
        const double alike = full > 0 ? std::clamp((sum_ - lead_ - own_) / full, -1.0, 1.0) : 0;
        const auto shared = static_cast<float>(alike);
        const float apart = std::sqrt(1 - shared * shared);
        for (int n = 0; n < tick_frames; ++n) own[n] = shared * lead[n] + apart * own[n];
        return own;
    }

private:
    static constexpr double memory_seconds = 0.05;
    static constexpr double silence = 1e-24;

    double kept_;
    double lead_ = 0;
    double own_ = 0;
    double sum_ = 0;
};

}  // namespace teasel::dsp
