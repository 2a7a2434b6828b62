// A spectrum as the energies of the harmonic-band wavelet subbands around each partial.
//
//   |       1       |   2   | 3 |4|s|s|4| 3 |   2   |       1       |    level, or scale band
//   k − 1/2                         k                         k + 1/2    partial number
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace teasel::dsp {

inline constexpr std::size_t sideband_levels = 4;
/// Of one partial, from low to high.
using Subbands = std::array<double, 2 * (sideband_levels + 1)>;
/// From partial 0, at 0 Hz, whose lower sideband mirrors its upper.
using Sidebands = std::vector<Subbands>;

// All of these are linear, so they serve for a cross-spectrum too. `spacing` is the distance
// between partials, in bins.

/// `bins` run from 0 Hz to Nyquist.
Sidebands sidebands_of(std::span<const double> bins, double spacing);

/// Spreads each energy evenly over its subband. `width` multiplies those nearest the partial, and
/// the outer ones make room.
void spread(const Sidebands& sidebands, double spacing, double width, std::span<double> bins);

/// Partial k takes the sidebands that were around partial k · `step`.
Sidebands resampled(const Sidebands& sidebands, double step);

/// Moves energy within each partial: to a flat spectrum at −1, or to a sharp peak at 1.
void tune(Sidebands& sidebands, double amount);

}  // namespace teasel::dsp
