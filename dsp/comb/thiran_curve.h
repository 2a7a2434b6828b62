// The coefficients of one truncated Thiran allpass, as polynomials in its fraction of a frame.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "dsp/comb/thiran.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// The recurrence takes its coefficients one by one, and here they all come at once.
class ThiranCurve {
public:
    /// Enough for real sound: its worst notch up to 20 kHz is 55 dB deep at 44.1 kHz.
    static constexpr int order = 32;
    /// a[1] to a[N], and then a tick of the impulse response of 1 / A(z).
    using Coefficients = std::array<float, order + tick_frames>;

    /// For fractions within half a frame of `middle`.
    explicit ThiranCurve(double middle) noexcept {
        // Newton's form, through Chebyshev's nodes.
        std::array<std::array<double, size>, terms> exact{};
        for (int i = 0; i < terms; ++i) {
            nodes_[i] =
                static_cast<float>(middle + std::cos(std::numbers::pi * (i + 0.5) / terms) / 2);
            exact[i] = exact_at(nodes_[i]);
        }
        for (int k = 0; k < size; ++k) {
            for (int i = 0; i < terms; ++i) {
                for (int j = 0; j < i; ++j)
                    exact[i][k] = (exact[i][k] - exact[j][k]) / (double{nodes_[i]} - nodes_[j]);
                differences_[i][k] = static_cast<float>(exact[i][k]);
            }
        }
    }

    [[nodiscard]] Coefficients at(float fraction) const noexcept {
        Coefficients sum = differences_.back();
        for (int i = terms - 2; i >= 0; --i) {
            const float distance = fraction - nodes_[i];
            for (int k = 0; k < size; ++k) sum[k] = sum[k] * distance + differences_[i][k];
        }
        return sum;
    }

private:
    static constexpr int terms = 8;
    static constexpr int size = std::tuple_size_v<Coefficients>;

    static std::array<double, size> exact_at(double fraction) noexcept {
        std::array<double, order + 1> denominator{};
        design_thiran<double>(fraction, wideband_prototype_order(order), denominator);
        std::array<double, size> exact{};
        std::ranges::copy(std::span(denominator).subspan(1), exact.begin());
        const auto response = std::span(exact).last(tick_frames);
        response[0] = 1;
        for (int n = 1; n < tick_frames; ++n) {
            for (int k = 1; k <= n; ++k) response[n] -= denominator[k] * response[n - k];
        }
        return exact;
    }

    alignas(64) std::array<Coefficients, terms> differences_{};
    std::array<float, terms> nodes_{};
};

}  // namespace teasel::dsp
