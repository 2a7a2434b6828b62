// Repeatable white noise.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

namespace teasel::dsp {

/// Uniform, with a power of 1. Each place in the block has its own xorshift generator, so the
/// compiler runs them side by side.
class WhiteNoise {
public:
    static constexpr std::size_t block_size = 16;

    explicit WhiteNoise(std::uint32_t seed) noexcept {
        // Xorshift is linear, so states that were merely counted out would stay related.
        std::uint64_t scrambled = seed;
        for (std::uint32_t& state : states_) {
            scrambled = ((scrambled ^ (scrambled >> 29U)) + 1) * 0x9E3779B97F4A7C15U;
            state = static_cast<std::uint32_t>(scrambled >> 32U) | 1U;
        }
    }

    void fill(std::span<float, block_size> block) noexcept {
        constexpr float scale = std::numbers::sqrt3_v<float> / 0x1p31F;
        for (std::size_t n = 0; n < block_size; ++n) {
            std::uint32_t& state = states_[n];
            state ^= state << 13U;
            state ^= state >> 17U;
            state ^= state << 5U;
            block[n] = scale * static_cast<float>(static_cast<std::int32_t>(state));
        }
    }

private:
    std::array<std::uint32_t, block_size> states_{};
};

}  // namespace teasel::dsp
