#include "dsp/wavelet/cosine_bank.h"

#include <numbers>

namespace teasel::dsp {

// If P is odd, a block's middle sample lies under the peak of its window, and is not folded.
CosineBank::CosineBank(std::size_t channels) : channels_(channels), dct_(channels, Dct::Type::iv) {
    for (std::size_t j = 0; j < channels / 2; ++j) {
        const double distance = static_cast<double>(2 * j + 1) / static_cast<double>(channels);
        folds_.emplace_back(std::numbers::pi / 4 * (1 - distance));
    }
}

void CosineBank::forward(std::span<double> signal) {
    for (std::size_t border = channels_; border < signal.size(); border += channels_) {
        for (std::size_t j = 0; j < folds_.size(); ++j) {
            folds_[j].apply(signal[border + j], signal[border - 1 - j]);
        }
    }
    transform_blocks(signal);
}

void CosineBank::inverse(std::span<double> blocks) {
    transform_blocks(blocks);
    for (std::size_t border = channels_; border < blocks.size(); border += channels_) {
        for (std::size_t j = 0; j < folds_.size(); ++j) {
            folds_[j].undo(blocks[border + j], blocks[border - 1 - j]);
        }
    }
}

void CosineBank::transform_blocks(std::span<double> values) {
    for (std::size_t first = 0; first < values.size(); first += channels_) {
        dct_.transform(values.subspan(first, channels_));
    }
}

}  // namespace teasel::dsp
