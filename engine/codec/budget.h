// How finely a piece is coded: as finely as the quality asks, unless that takes too many bytes.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

namespace teasel::codec {

struct Budget {
    double margin_db = 0;  ///< Of the strongest band over its step, at best.
    std::size_t bytes = 0;
};

inline constexpr int coarseness_bits = 8;

/// The finest result of `pack_at(coarseness)` that fits, from `finest` to 32 dB above. If none
/// does, the coarsest.
template <typename Pack>
std::string pack_within(std::size_t bytes, int finest, Pack pack_at) {
    std::string packed = pack_at(finest);
    if (packed.size() <= bytes) return packed;
    packed.clear();
    int too_fine = finest;
    for (int stride = 16; stride > 0; stride /= 2) {
        std::string trial = pack_at(too_fine + stride);
        if (trial.size() <= bytes) {
            packed = std::move(trial);
        } else {
            too_fine += stride;
        }
    }
    return packed.empty() ? pack_at(too_fine + 1) : packed;
}

}  // namespace teasel::codec
