// How a note's pitch and level move. Taking both out leaves a steady sound with a whole period, so
// that vibrato and swells stay with the partials instead of spilling into their sidebands.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/sinc.h"
#include "dsp/wavelet/series.h"
#include "dsp/wavelet/spline.h"

namespace teasel::dsp {

/// Two splines over the count of periods. Their knots are whole numbers, so that they can be
/// stored.
struct Contour {
    static constexpr int ticks_per_period = 4096;
    static constexpr double level_step_db = 0.1;

    std::size_t period = 0;   ///< P: samples to a period of the steady sound.
    std::size_t periods = 0;  ///< They reach a little past each end of the note.
    std::size_t spacing = 1;  ///< Periods from knot to knot.
    std::vector<int> times;   ///< From the note's first frame, in ticks of P / 4096 frames.
    std::vector<int> levels;  ///< RMS, in steps from full scale.

    /// In frames.
    [[nodiscard]] Spline time_curve() const;
    /// As a factor.
    [[nodiscard]] Spline gain_curve() const;
    /// The mean length of a period, in frames.
    [[nodiscard]] double mean_period() const noexcept;
    /// Whether time runs on at a pace that a note of `frames` frames could have.
    [[nodiscard]] bool suits(std::size_t frames) const noexcept;
};

/// Resamples along a contour that `suits` the note, and back.
class Straightener {
public:
    /// Frames at each end of a note that are too near to it to be read.
    static constexpr std::size_t reach = SincInterpolator::max_taps / 2;

    explicit Straightener(const Contour& contour);

    /// The steady sound. Past the note's ends, its first and last periods repeat.
    [[nodiscard]] Series straighten(std::span<const double> note) const;
    [[nodiscard]] Series bend(std::span<const double> steady, std::size_t frames) const;

private:
    std::size_t period_;
    std::size_t periods_;
    Spline times_;
    Spline gains_;
};

}  // namespace teasel::dsp
