// The Laguerre transform: a change of basis that warps the frequency axis and keeps the energy.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "dsp/fft.h"
#include "dsp/wavelet/series.h"

namespace teasel::dsp {

/// Where the warp d takes a frequency, in radians (θ, equation 10). The warp −d takes it back.
double warped_frequency(double radians, double warp) noexcept;

/// How many terms hold `size` samples, to better than −120 dB.
std::size_t laguerre_terms(std::size_t size, double warp) noexcept;

/// A chain of allpasses would take time in the square of the length. This reads the spectrum at the
/// warped frequencies instead, from an FFT through a Gaussian kernel, and is exact to −120 dB.
class Laguerre {
public:
    /// Gives the first `terms` terms for `size` samples. With the two swapped and the warp negated,
    /// it is the inverse.
    Laguerre(std::size_t size, std::size_t terms, double warp);

    Series transform(std::span<const double> samples);

private:
    static constexpr std::ptrdiff_t reach = 8;

    /// How one bin of the output is read from the input's spectrum.
    struct Reading {
        std::size_t first = 0;  ///< In `spectrum_`.
        std::array<double, 2 * reach> weights{};
        std::complex<double> turn;
    };

    std::size_t terms_;
    RealFft input_;
    RealFft output_;
    Series emphasis_;  ///< Undoes the kernel's taper on the samples.
    std::vector<Reading> readings_;
    std::vector<std::complex<double>> spectrum_;  ///< With `reach` mirrored bins at each end.
};

}  // namespace teasel::dsp
