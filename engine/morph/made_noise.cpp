#include "engine/morph/made_noise.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

constexpr float glide_time = 0.004F;
constexpr float lowest_hz = 50;
/// Far below hearing, so nothing is made.
constexpr float faintest_power = 1e-15F;
/// In dB. A shelf that is any steeper overshoots in the octaves beside it.
constexpr float steepest_step = 18;

}  // namespace

MadeNoise::MadeNoise(double sample_rate) noexcept
    : sample_rate_(static_cast<float>(sample_rate)), equaliser_(sample_rate) {}

void MadeNoise::reset() noexcept {
    equaliser_.reset();
    power_ = {};
    rumble_ = {};
}

dsp::Tick MadeNoise::next(const Aim& aim) noexcept {
    const float glide = dsp::tick_frames / (dsp::tick_frames + glide_time * sample_rate_);
    for (int n = 0; n < dsp::octave_count; ++n) power_[n] += glide * (aim.power[n] - power_[n]);
    dsp::Tick noise;
    white_.fill(noise);
    if (std::ranges::max(power_) < faintest_power) return {};

    dsp::Octaves gains;
    const float step = aim.hz / sample_rate_;
    dsp::vectorised([&, pulse = std::clamp(aim.pulse, 0.0F, 1.0F)] {
        for (int n = 0; n < dsp::octave_count; ++n)
            gains[n] = dsp::decibels_of(power_[n] * sample_rate_ / 2);
        for (int n = 0; n < dsp::tick_frames; ++n) {
            const float phase = phase_ + step * static_cast<float>(n);
            const float triangle = std::abs(2 * (phase - std::floor(phase)) - 1);
            noise[n] *= std::sqrt(dsp::greater(0.0F, 1 + pulse * (2 * dsp::eased(triangle) - 1)));
        }
    });
    phase_ += step * dsp::tick_frames;
    phase_ -= std::floor(phase_);

    for (int n = 1; n < dsp::octave_count; ++n)
        gains[n] = std::max(gains[n], gains[n - 1] - steepest_step);
    for (int n = dsp::octave_count - 1; n > 0; --n)
        gains[n - 1] = std::max(gains[n - 1], gains[n] - steepest_step);
    equaliser_.tune(gains);
    equaliser_.filter(noise);

    // The lowest octave reaches down to 0 Hz, where a recording has only its room's rumble.
    const float speed = 2 * std::numbers::pi_v<float> * lowest_hz / sample_rate_;
    for (float& sample : noise) {
        for (float& rumble : rumble_) {
            rumble += speed * (sample - rumble);
            sample -= rumble;
        }
    }
    return noise;
}

}  // namespace teasel
