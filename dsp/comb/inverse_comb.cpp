#include "dsp/comb/inverse_comb.h"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {

InverseComb::InverseComb(double longest_period, std::optional<int> allpass_order)
    : delay_(allpass_order), tone_(static_cast<std::size_t>(longest_period) + depth_margin()) {}

void InverseComb::restart(const float* now, double period) noexcept {
    tone_.rewrite(now, static_cast<std::size_t>(period) + depth_margin());
    delay_.restart(tone_.now(), period);
    feedback_ = {};
}

void InverseComb::tune(MovingLength period, float feedback) noexcept {
    delay_.tune(tone_.now(), period);
    feedback_.move_to(feedback);
}

void InverseComb::filter(const Tick& input, Tick& residual) noexcept {
    float* tone = tone_.now();
    Tick expected{};
    // A short period feeds back within the tick.
    for (int first = 0; first < tick_frames; first += delay_.lead()) {
        const int count = std::min(delay_.lead(), tick_frames - first);
        delay_.read(tone, first, count, expected);
        if (first + count == tick_frames) break;
        for (int n = first; n < first + count; ++n)
            tone[n] = input[n] - feedback_[n] * (input[n] - expected[n]);
    }
    vectorised([&, feedback = feedback_] {
        Tick fed_back;
        Tick left;
        for (int n = 0; n < tick_frames; ++n) {
            const float surprise = input[n] - expected[n];
            fed_back[n] = input[n] - feedback[n] * surprise;
            left[n] = (1 + feedback[n]) / 2 * surprise;
        }
        residual = left;
        std::memcpy(tone, fed_back.data(), sizeof fed_back);
    });
}

// Both ends fade over a tick. With a sharp one between two frames, the high partials would leak.
float InverseComb::offset(double period) const noexcept {
    return vectorised([&, frames = static_cast<float>(period)] {
        const auto fade = [](float age) {
            const float x = rising(age, 0, tick_frames);
            return x * x * x * (10 + x * (6 * x - 15));
        };
        Tick sums{};
        for (int oldest = tick_frames; oldest < period + 2 * tick_frames; oldest += tick_frames) {
            const float* const tick = tone_.now() - oldest;
            if (oldest > tick_frames && oldest <= period) {
                for (int n = 0; n < tick_frames; ++n) sums[n] += tick[n];
                continue;
            }
            for (int n = 0; n < tick_frames; ++n) {
                const auto age = static_cast<float>(oldest - n);
                sums[n] += (fade(age) - fade(age - frames)) * tick[n];
            }
        }
        return total(sums) / frames;
    });
}

void InverseComb::advance() noexcept {
    tone_.advance();
    delay_.advance();
}

}  // namespace teasel::dsp
