// The quickest way from a real signal to a spectrum and back.
#pragma once

#include <span>

#include "dsp/complex_fft.h"
#include "dsp/simd/aligned_vector.h"

namespace teasel::dsp {

/// The odd-frequency DFT, whose bin k lies at k + ½ cycles in the frame. It is one complex
/// transform of half the size, and needs no `MirrorMix`.
///
/// A spectrum holds bins 0, 2, 4… and then the conjugates of …5, 3, 1. Products of two spectra
/// need not care: they convolve as usual, but that what wraps around changes its sign.
class OddDft {
public:
    /// `frames` is a power of two, from 32 up.
    explicit OddDft(int frames);

    [[nodiscard]] int bins() const noexcept { return static_cast<int>(cosine_.size()); }

    /// `samples` are a whole frame, or else half of one, which silence follows.
    void forward(std::span<const float> samples, Spectrum& spectrum) noexcept;
    /// Gives the first half of the frame, and the second. Either may be empty.
    void inverse(const Spectrum& spectrum, std::span<float> first,
                 std::span<float> second) noexcept;

    /// Of `samples` under a `window` that is a frame long.
    void forward(const float* samples, std::span<const float> window, Spectrum& spectrum) noexcept;
    /// Adds each bin's power to `power`, from low to high.
    void add_power(const Spectrum& spectrum, std::span<float> power) noexcept;

private:
    ComplexFft fft_;
    AlignedFloats cosine_;
    AlignedFloats sine_;
    AlignedFloats frame_;
    Spectrum folded_;
};

/// Puts a value for each bin, from low to high, in the order of a spectrum.
void to_spectrum_order(std::span<const float> values, std::span<float> ordered) noexcept;

}  // namespace teasel::dsp
