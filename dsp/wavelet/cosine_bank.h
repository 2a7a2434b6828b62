// The first stage of the harmonic-band wavelet transform: P channels, by a lapped DCT-IV.
//
// Channel p covers p to p + 1 in units of π/P. A sound of period P therefore has partial k between
// channels 2k − 1 and 2k, which hold its lower and upper sidebands, and every channel is constant.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/fft.h"
#include "dsp/wavelet/series.h"

namespace teasel::dsp {

/// Orthonormal. The windows are sines, but for a square edge at each end of the signal.
class CosineBank {
public:
    explicit CosineBank(std::size_t channels);

    /// In place, on a whole number of blocks of P. Each block then has one value of each channel.
    void forward(std::span<double> signal);
    void inverse(std::span<double> blocks);

private:
    void transform_blocks(std::span<double> values);

    std::size_t channels_;
    std::vector<Rotation> folds_;  ///< By distance from the border between two blocks.
    Dct dct_;
};

}  // namespace teasel::dsp
