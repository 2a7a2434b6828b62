// Where the frequency-warped wavelet transform divides a channel. Edges are in radians, and fall
// from level to level; those of the plain transform are π/2, π/4 and so on.
#pragma once

#include <cstddef>
#include <span>

#include "dsp/wavelet/series.h"

namespace teasel::dsp {

/// A stronger warp would more than treble a level's length.
inline constexpr double max_warp = 0.5;

/// The Laguerre parameter of each level (d, equations 7 to 9).
Series warps_for(std::span<const double> edges);

/// Whether the edges fall, and need no more than `max_warp`.
bool reachable(std::span<const double> edges);

/// Edges lie on a grid with this many steps to the octave, down from π.
inline constexpr int edge_steps = 8;
Series edges_at(std::span<const int> steps);

struct EdgeFit {
    std::vector<int> steps;
    double gain_db = 0;  ///< How much flatter the bands are than octaves.
};

/// The `count` edges between which `power`, from 0 to π, is flattest. The last band is at least
/// half an octave wide, and reaches down to `lowest`.
EdgeFit fit_edges(std::span<const double> power, std::size_t count, double lowest);

}  // namespace teasel::dsp
