// Factors an all-pole filter into second-order cells.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace teasel::dsp {

/// 1 / (1 + a1 z^−1 + a2 z^−2)
struct PolePair {
    double a1 = 0;
    double a2 = 0;

    /// A formant, as against two real poles, which make a slope.
    [[nodiscard]] bool resonates() const noexcept { return a1 * a1 < 4 * a2; }

    /// With its bandwidth multiplied. A slope stays as it is.
    [[nodiscard]] PolePair widened(double width) const noexcept {
        const double shrink = resonates() ? std::pow(a2, (width - 1) / 2) : 1;
        return {a1 * shrink, a2 * shrink * shrink};
    }
};

/// `denominator` is of even order. Every pair is stable, and they come in an order that keeps the
/// signal between the cells of a cascade as flat as it can be.
std::vector<PolePair> pole_pairs(std::span<const double> denominator);

}  // namespace teasel::dsp
