#include "dsp/peaks/solo_detector.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

/// A partial covers the window's main lobe, in bins, and a share of its frequency for the player's
/// intonation and vibrato.
constexpr float lobe = 3;
constexpr float motion = 0.02F;
/// An echo's level wavers, so a bin may be this many times louder than was expected.
constexpr float headroom = 2;
/// What is not a peak is mostly the player's own breath, and counts for less.
constexpr float noise_weight = 0.05F;
/// In dB below the whole sound: where another voice is plain, and where it no longer matters.
constexpr float plain = 18;
constexpr float negligible = 26;
/// Longer than a change of note, during which the sound and the given pitch disagree.
constexpr double mean_seconds = 0.1;

}  // namespace

void SoloDetector::forget() noexcept {
    std::ranges::fill(loudest_, 0);
    mean_ = 0;
}

void SoloDetector::hear(std::span<const float> power, std::span<const float> cut,
                        double fundamental, double seconds) noexcept {
    const float kept = power_of(static_cast<float>(-60 * seconds / ring_seconds));
    const auto count = static_cast<int>(power.size());
    // With no note, the first partial lies beyond the last bin.
    const auto spacing = static_cast<float>(fundamental > 0 ? fundamental : 4.0 * count);
    vectorised([=, loudest = loudest_.data(), foreign = foreign_.data()] {
        for (int k = 0; k < count; ++k) {
            const float bin = static_cast<float>(k) + 0.5F;
            const float below = spacing * static_cast<float>(static_cast<int>(bin / spacing));
            const float distance = lesser(below > 0 ? bin - below : spacing, below + spacing - bin);
            const float playing = rising(lobe + motion * bin - distance, -1, 1);
            loudest[k] = greater(kept * loudest[k], playing * power[k]);
            foreign[k] = greater(power[k] - headroom * loudest[k], 0) *
                         (noise_weight + rising(cut[k], 6, 18));
        }
    });
    const float margin = decibels_of(std::reduce(power.begin(), power.end())) -
                         decibels_of(std::reduce(foreign_.begin(), foreign_.end()));
    mean_ += static_cast<float>(1 - std::exp(-seconds / mean_seconds)) *
             (rising(margin, plain, negligible) - mean_);
}

float SoloDetector::solo() const noexcept {
    return rising(mean_, 0.25F, 0.6F);
}

}  // namespace teasel::dsp
