// White noise with the real noise's level, its attacks, and its pulse in each period.
//
//   real ──► whitener ──► level ──┐ desired
//   white ──────────────► envelope follower, or adaptive FIR ──► excitation
#pragma once

#include <array>
#include <cstddef>

#include "dsp/noise/adaptive_fir.h"
#include "dsp/noise/envelope_follower.h"
#include "dsp/noise/transient_follower.h"
#include "dsp/tick.h"

namespace teasel::dsp {

inline constexpr std::size_t whitener_order = 16;
/// A short inverse filter, oldest tap first. A long one would smear what it should lay bare.
using Whitener = std::array<float, whitener_order + 1>;

class Excitation {
public:
    Excitation(double sample_rate, const Whitener& whitener) noexcept;

    /// `adaptive` goes from the follower, at 0, to the adaptive filter, at 1.
    void process(const Tick& real, float real_energy, const Tick& white, float adaptive,
                 Tick& output) noexcept;
    void set_whitener(const Whitener& whitener) noexcept;

    /// Of the real noise, over the last few ticks.
    [[nodiscard]] float recent_power() const noexcept;

private:
    static constexpr std::size_t recent_ticks = 5;

    [[nodiscard]] Tick blended(const Tick& white, const Tick& desired, float adaptive) noexcept;
    [[nodiscard]] double whitened_energy() const noexcept;

    alignas(64) std::array<float, recent_ticks * tick_frames> real_{};
    AdaptiveFir adaptive_;
    Whitener whitener_;
    std::array<float, recent_ticks> energies_{};
    std::size_t oldest_ = 0;
    EnvelopeFollower real_level_;
    EnvelopeFollower whitened_level_;
    float gain_ = 1;  // Worked out a tick ahead, so that nothing waits for it.
    TransientFollower follower_;
};

}  // namespace teasel::dsp
