// White noise with the real noise's level, its attacks, and its pulse in each period.
//
//   real ──► whitener ──► level ──┐ desired
//   white ──────────────► envelope follower, or adaptive FIR ──► excitation
#pragma once

#include <array>

#include "dsp/noise/adaptive_fir.h"
#include "dsp/noise/envelope_follower.h"
#include "dsp/noise/transient_follower.h"
#include "dsp/tick.h"
#include "engine/noise/noise_design.h"

namespace teasel {

class Excitation {
public:
    Excitation(double sample_rate, const NoiseDesign::Whitener& whitener) noexcept;

    /// `adaptive` goes from the follower, at 0, to the adaptive filter, at 1.
    [[nodiscard]] dsp::Tick process(const dsp::Tick& real, const dsp::Tick& white,
                                    float adaptive) noexcept;
    void set_whitener(const NoiseDesign::Whitener& whitener) noexcept;

private:
    static constexpr int recent_frames = 4 * dsp::tick_frames;

    [[nodiscard]] dsp::Tick whitened(int frames_back) const noexcept;
    [[nodiscard]] double whitened_energy() const noexcept;

    NoiseDesign::Whitener whitener_;
    std::array<float, NoiseDesign::whitener_order + recent_frames> real_{};
    dsp::EnvelopeFollower real_level_;
    dsp::EnvelopeFollower whitened_level_;
    dsp::TransientFollower follower_;
    dsp::AdaptiveFir adaptive_;
};

}  // namespace teasel
