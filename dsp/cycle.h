// One period of a note, as a map between time and phase.
#pragma once

#include <cmath>
#include <complex>

namespace teasel::dsp {

/// The complex amplitudes of a note's partials at one instant. Index k is partial k + 1.
using Amplitude = std::complex<float>;

struct Cycle {
    double start = 0;   ///< In frames.
    double length = 1;  ///< The period.
    double bend = 0;    ///< Half the share by which the period grows from its start to its end.

    [[nodiscard]] double end() const noexcept { return start + length; }

    /// From 0 at the start to 1 at the end.
    [[nodiscard]] double phase_at(double time) const noexcept {
        const double share = (time - start) / length;
        return share + bend * share * (1 - share);
    }

    [[nodiscard]] double time_at(double phase) const noexcept {
        const double speed = 1 + bend;
        return start + length * 2 * phase / (speed + std::sqrt(speed * speed - 4 * bend * phase));
    }
};

}  // namespace teasel::dsp
