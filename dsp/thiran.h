// Thiran and truncated Thiran fractional-delay allpass filters.
#pragma once

#include <vector>

namespace teasel::dsp {

/// Denominator a[0..order] of an allpass that delays by `order + fraction` samples.
///
/// `prototype_order` (M) equal to `order` (N) gives the maximally flat Thiran filter. A larger one
/// gives up some accuracy at low frequencies for a wider band.
std::vector<double> thiran_denominator(int order, double fraction, int prototype_order);

}  // namespace teasel::dsp
