// The rows of numbers that the wavelet transforms pass between them.
#pragma once

#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace teasel::dsp {

using Series = std::vector<double>;

inline double sum_of_squares(std::span<const double> values) noexcept {
    return std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0);
}

/// 0 if there are no values.
inline double mean_square(std::span<const double> values) noexcept {
    return values.empty() ? 0 : sum_of_squares(values) / static_cast<double>(values.size());
}

inline void scale(std::span<double> values, double gain) noexcept {
    for (double& value : values) value *= gain;
}

/// A turn in the plane of two values, which keeps their energy.
struct Rotation {
    explicit Rotation(double angle) noexcept : cos(std::cos(angle)), sin(std::sin(angle)) {}

    void apply(double& a, double& b) const noexcept {
        const double turned = cos * a + sin * b;
        b = cos * b - sin * a;
        a = turned;
    }
    void undo(double& a, double& b) const noexcept { apply(b, a); }

    double cos;
    double sin;
};

}  // namespace teasel::dsp
