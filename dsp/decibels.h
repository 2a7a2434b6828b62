// Decibels to and from power, within 0.005 dB, in a form that a compiler can run on vectors.
#pragma once

#include <bit>
#include <cstdint>
#include <numbers>
#include <span>

namespace teasel::dsp {

inline constexpr float decibels_per_doubling = 3.0103F;
/// Added to a power that may be 0, before it divides or is taken to decibels.
inline constexpr float least_power = 1e-30F;

// By value, unlike std::min and std::max, whose references can keep a loop off the vectors.
inline float lesser(float a, float b) noexcept {
    return a < b ? a : b;
}
inline float greater(float a, float b) noexcept {
    return a > b ? a : b;
}

/// Or 0, if all are less. The bits of positive floats sort alike, and integers' maximum runs on
/// vectors.
inline float highest(std::span<const float> values) noexcept {
    std::int32_t bits = 0;
    for (const float value : values) {
        const auto own = std::bit_cast<std::int32_t>(value);
        bits = own > bits ? own : bits;
    }
    return std::bit_cast<float>(bits);
}

/// Of a positive number that is not subnormal.
inline float doublings_in(float value) noexcept {
    const auto bits = std::bit_cast<std::int32_t>(value);
    const float x = std::bit_cast<float>((bits & 0x007FFFFF) | 0x3F800000) - 1;
    const float curve = 0.42286F + x * (-0.15922F);
    return static_cast<float>((bits >> 23) - 127) + x + x * (1 - x) * curve;
}

inline float decibels_of(float power) noexcept {
    return decibels_per_doubling * doublings_in(power + least_power);
}

/// Exactly 1 for 0 dB.
inline float power_of(float decibels) noexcept {
    const float biased = lesser(greater(decibels / decibels_per_doubling + 127, 1.0F), 254.0F);
    const auto whole = static_cast<std::int32_t>(biased);
    const float x = biased - static_cast<float>(whole);
    return std::bit_cast<float>(whole << 23) * (1 + x - x * (1 - x) * (0.30458F + x * 0.07802F));
}

/// e to that power.
inline float exponential(float x) noexcept {
    return power_of(static_cast<float>(10 / std::numbers::ln10) * x);
}

inline float amplitude_of(float decibels) noexcept {
    return power_of(decibels / 2);
}

/// From 0 at `low` to 1 at `high`, and level beyond them.
inline float rising(float value, float low, float high) noexcept {
    return lesser(greater((value - low) * (1 / (high - low)), 0.0F), 1.0F);
}

}  // namespace teasel::dsp
