// Linear prediction: the all-pole filter that has a given autocorrelation.
#pragma once

#include <span>
#include <vector>

namespace teasel::dsp {

/// White noise of power 1 through `gain / A(z)`.
struct AllPoleModel {
    std::vector<double> denominator;  ///< A(z), from a[0] = 1.
    double gain = 1;
};

/// The model of order N that matches lags 0 to N. It is always stable: where a lag would make it
/// otherwise, that coefficient and the rest stay 0.
AllPoleModel levinson(std::span<const double> autocorrelation);

}  // namespace teasel::dsp
