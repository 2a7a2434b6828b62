// The inner loops of a bank of complex resonators, which lie side by side in vector lanes.
#pragma once

#include <array>
#include <span>

#include "dsp/tick.h"

namespace teasel::dsp {

struct Resonators {
    /// Enough for every audible partial of the lowest A.
    static constexpr int capacity = 768;
    /// Work is done on this many at a time; those past `count` must have no drive and no state.
    static constexpr int group = 16;
    using Values = std::array<float, capacity>;

    int count = 0;
    int first = 0;  ///< Those before it, whole groups of them, are left out of all the work.
    alignas(64) Values cosine{};  ///< Of the angle that each turns through in a frame.
    alignas(64) Values sine{};
    alignas(64) Values drive{};  ///< How much of the input each takes in.
    alignas(64) Values real{};   ///< The state at the start of the tick.
    alignas(64) Values imaginary{};

    /// Those that it drops are cleared.
    void resize(int new_count) noexcept {
        for (int k = new_count; k < count; ++k) drive[k] = real[k] = imaginary[k] = 0;
        count = new_count;
    }
};

constexpr int in_whole_groups(int count) noexcept {
    return (count + Resonators::group - 1) / Resonators::group * Resonators::group;
}

/// A weighted sum of resonators over one tick, in a form that needs no more work per resonator.
struct Resonance {
    Tick ringing{};   ///< What it would be with no input.
    Tick response{};  ///< What an impulse adds. Only half of it shows in its own frame.
};

/// Sets cosine and sine from angles in radians, between 0 and π.
void set_angles(Resonators& bank, std::span<const float> angles) noexcept;

/// Tunes resonator k to `step` · (k + 1), and gives them all one drive.
void set_harmonics(Resonators& bank, float step, float drive) noexcept;

// Sums of as many resonators as there are `weights`, which come in whole groups, like `angles`.
Tick ringing_of(const Resonators& bank, std::span<const float> weights) noexcept;
Tick response_of(const Resonators& bank, std::span<const float> weights) noexcept;

inline Resonance weighted_sum(const Resonators& bank, std::span<const float> weights) noexcept {
    return {ringing_of(bank, weights), response_of(bank, weights)};
}

alignas(64) inline constexpr Resonators::Values unit_weights = [] {
    Resonators::Values ones{};
    ones.fill(1);
    return ones;
}();

/// Solves input = `loop` driven by the error, + error / 2. Such a loop is passive: it is stable for
/// any frequencies and drives. `last_direct` is `response[0]` of the tick before, since a step in
/// that would be a step in gain.
Tick shared_error(const Resonance& loop, float last_direct, const Tick& input) noexcept;

/// Multiplies each state by its share of `kept`.
void damp(Resonators& bank, std::span<const float> kept) noexcept;

/// Takes in one tick of input, and moves the state to the start of the next.
void excite(Resonators& bank, const Tick& input) noexcept;

}  // namespace teasel::dsp
