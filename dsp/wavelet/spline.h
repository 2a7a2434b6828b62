// A uniform cubic B-spline: a curve with no corners, which would be heard as a buzz.
#pragma once

#include <cstddef>
#include <span>

#include "dsp/wavelet/series.h"

namespace teasel::dsp {

/// Knot i weighs most at (i − 1) · `spacing`.
struct Spline {
    std::size_t spacing = 1;
    Series knots;

    /// How many knots a curve from 0 to `length` has.
    static std::size_t knots_for(std::size_t length, std::size_t spacing) noexcept {
        return length / spacing + 4;
    }
    /// Close to the least-squares fit to `points`, which lie at 0, 1, 2 and so on: two at least.
    static Spline through(std::span<const double> points, std::size_t spacing);

    [[nodiscard]] double at(double place) const noexcept;
    /// At even steps from the whole number `from` up to, but not including, the next.
    void sample(std::size_t from, std::span<double> values) const noexcept;
};

}  // namespace teasel::dsp
