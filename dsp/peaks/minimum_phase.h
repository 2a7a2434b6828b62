// Designs the filter that makes given cuts with the least delay.
#pragma once

#include <span>

#include "dsp/odd_dft.h"
#include "dsp/simd/aligned_vector.h"

namespace teasel::dsp {

/// Its phase is the Hilbert transform of its level along the bins of an odd DFT of `frames`.
class MinimumPhase {
public:
    explicit MinimumPhase(int frames);

    /// `cut` is in dB, for each bin from low to high. The `frames` / 2 taps last until the next
    /// call.
    [[nodiscard]] std::span<const float> taps_for(std::span<const float> cut) noexcept;

private:
    /// From `cut_` to `turns_`.
    void find_phase() noexcept;

    OddDft dft_;
    ComplexFft pair_fft_;
    MirrorMix hilbert_;
    AlignedFloats taper_;

    AlignedFloats cut_;  // In the order of a spectrum, like the next.
    Spectrum turns_;     // The phases, two to a value.
    Spectrum cepstrum_;
    Spectrum response_;
    AlignedFloats taps_;
};

}  // namespace teasel::dsp
