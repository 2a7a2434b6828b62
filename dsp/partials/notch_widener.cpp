#include "dsp/partials/notch_widener.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr float memory_periods = 16;
// Up to the first correlation the residual counts as noise, and from the second on as tone.
constexpr float noise_correlation = 0.32F;
constexpr float tone_correlation = 1.05F;

}  // namespace

void NotchWidener::reset() noexcept {
    bank_.reset();
    cycles_ = 0;
    last_real_.fill(0);
    last_imaginary_.fill(0);
    likeness_.fill(0);
    power_.fill(0);
    target_.fill(0);
    removed_.fill(0);
}

void NotchWidener::tune(const Harmonics& harmonics, bool crowded) noexcept {
    vectorised([&] {
        if (crowded) target_.fill(0);
        period_ = harmonics.period();
        bank_.tune(harmonics, partials);
        const auto share = static_cast<float>(std::min(0.25, 2 * tick_frames / period_));
        for (int k = 0; k < partials; ++k) removed_[k] += share * (target_[k] - removed_[k]);
    });
}

void NotchWidener::filter(Tick& residual) noexcept {
    vectorised([&] {
        bank_.analyse(residual);
        const Tick leftover = bank_.sum(removed_, leftover_);
        for (int n = 0; n < tick_frames; ++n) residual[n] -= leftover[n];
    });
}

void NotchWidener::advance() noexcept {
    bank_.advance();
    const double step = tick_frames / period_;
    cycles_ += step;
    if (cycles_ + step / 2 >= 1) vectorised([&] { judge_period(); });
}

Tick NotchWidener::noise_near(std::span<const float> weights, bool steady) noexcept {
    alignas(64) std::array<float, partials> left;
    vectorised([&] {
        for (int k = 0; k < partials; ++k) left[k] = weights[k] * (1 - removed_[k]);
    });
    return steady ? bank_.sum(left, noise_) : bank_.sum(left);
}

void NotchWidener::judge_period() noexcept {
    constexpr float keep = 1 - 1 / memory_periods;
    const int count = bank_.count();
    // How far each partial has turned since the last judgement. Every doubling is one vector loop.
    std::array<float, partials> cosine{
        static_cast<float>(std::cos(2 * std::numbers::pi * cycles_))};
    std::array<float, partials> sine{static_cast<float>(std::sin(2 * std::numbers::pi * cycles_))};
    cycles_ = 0;
#pragma GCC unroll 6
    for (int known = 1; known < partials; known *= 2) {
        const std::complex<float> turn(cosine[known - 1], sine[known - 1]);
        for (int k = 0; k < known; ++k) {
            cosine[known + k] = cosine[k] * turn.real() - sine[k] * turn.imag();
            sine[known + k] = cosine[k] * turn.imag() + sine[k] * turn.real();
        }
    }

    std::array<float, partials + 2> correlation;
    for (int k = 0; k < partials; ++k) {
        const float real = bank_.amplitude(k).real();
        const float imaginary = bank_.amplitude(k).imag();
        const float expected_real = last_real_[k] * cosine[k] - last_imaginary_[k] * sine[k];
        const float expected_imaginary = last_real_[k] * sine[k] + last_imaginary_[k] * cosine[k];
        const float power = real * real + imaginary * imaginary + expected_real * expected_real +
                            expected_imaginary * expected_imaginary;
        last_real_[k] = real;
        last_imaginary_[k] = imaginary;
        likeness_[k] = keep * likeness_[k] + real * expected_real + imaginary * expected_imaginary;
        power_[k] = keep * power_[k] + power / 2;
        correlation[k + 1] = likeness_[k] / (power_[k] + 1e-30F);
    }
    correlation[0] = correlation[1];
    correlation[count + 1] = correlation[count];

    for (int k = 0; k < partials; ++k) {
        // Judged alone, a partial's notch would flutter with the noise.
        const float smooth = (correlation[k] + 2 * correlation[k + 1] + correlation[k + 2]) / 4;
        // This makes (1 − βA) / (1 + β), which leaves the noise between the partials as it is.
        const float beta =
            greater(0, (smooth - noise_correlation) / (tone_correlation - noise_correlation));
        target_[k] = 2 * beta / (1 + beta);
    }
}

}  // namespace teasel::dsp
