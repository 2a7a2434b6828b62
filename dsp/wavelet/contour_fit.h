// Finds a note's contour, from a rough track of its pitch.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "dsp/wavelet/contour.h"

namespace teasel::dsp {

inline constexpr std::size_t min_contour_period = 4;
inline constexpr std::size_t max_contour_period = 16384;

/// The pitch in each hop from a note's first frame on, in cycles a frame. It has no gaps.
struct RoughPitch {
    Series cycles;
    double hop = 1;
};

/// `channels` hold the note, and the knots will be `spacing` periods apart. None if the note has
/// fewer than six periods, or is too high or too unsteady.
std::optional<Contour> fit_contour(std::span<const Series> channels, const RoughPitch& pitch,
                                   std::size_t spacing);

}  // namespace teasel::dsp
