// The second stage of the harmonic-band wavelet transform, for one channel at a time.
//
// The wavelets are Meyer's, mirrored at the ends. They suit any length, see no step where a note is
// cut, and have no sidelobes through which a partial could raise the quiet floor beside it.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "dsp/fft.h"
#include "dsp/wavelet/laguerre.h"
#include "dsp/wavelet/series.h"

namespace teasel::dsp {

/// Level 1, which is the highest in frequency, to level N, and then the scale coefficients.
using Subbands = std::vector<Series>;

/// The sizes of the plain transform's subbands, which add up to `size`.
std::vector<std::size_t> subband_sizes(std::size_t size, std::size_t levels);

/// Keeps the energy, and `inverse` undoes `forward`.
class Wavelet {
public:
    /// Plain: each level is an octave.
    Wavelet(std::size_t size, std::size_t levels);
    /// Frequency-warped: level n reaches down to `edges[n − 1]`, which must be `reachable`.
    Wavelet(std::size_t size, std::span<const double> edges);

    [[nodiscard]] const std::vector<std::size_t>& sizes() const noexcept { return sizes_; }

    Subbands forward(Series channel);
    Series inverse(const Subbands& subbands);

private:
    /// Divides a spectrum into its lower half, and after that its upper half.
    struct Level {
        std::size_t lower_size = 0;
        std::vector<Rotation> folds;
        std::unique_ptr<Laguerre> warp;  ///< Null for an octave.
        std::unique_ptr<Laguerre> unwarp;
    };

    void add_level(double warp);
    void transform(Dct::Type type, std::span<double> values);
    Series warped(Series spectrum, Laguerre& laguerre);

    std::vector<Level> levels_;
    std::vector<std::size_t> sizes_;
    std::map<std::pair<Dct::Type, std::size_t>, Dct> transforms_;  ///< Planned when first needed.
};

}  // namespace teasel::dsp
