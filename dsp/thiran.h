// Thiran and truncated Thiran fractional-delay allpass filters.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <span>

namespace teasel::dsp {

/// Fills `denominator`, a[0] to a[N], for an allpass of order N that delays by N + `fraction`.
///
/// A `prototype_order` (M) of N gives the maximally flat Thiran filter. A larger one gives up some
/// accuracy at low frequencies for a wider band.
template <typename Real>
constexpr void design_thiran(double fraction, int prototype_order,
                             std::span<Real> denominator) noexcept {
    // Each from the one before, since the closed form's binomials overflow at high orders. The
    // ratios come first, so that their divisions run on vectors.
    const auto d = static_cast<Real>(fraction);
    const auto m = static_cast<Real>(prototype_order);
    const int order = static_cast<int>(denominator.size()) - 1;
    for (int index = 0; index < order; ++index) {
        const auto k = static_cast<Real>(index);
        denominator[index + 1] = (k - m) * (d + k) / ((k + 1) * (m + d + k + 1));
    }
    denominator[0] = 1;
    std::partial_sum(denominator.begin(), denominator.end(), denominator.begin(),
                     std::multiplies());
}

/// A prototype order that keeps the notches deep up to 20 kHz at 44.1 kHz, as far as `order` can.
constexpr int wideband_prototype_order(int order) noexcept {
    return std::min(order + order * order / 7, order * 15 / 2);
}

}  // namespace teasel::dsp
