// Solves the normal equations of a least-squares FIR filter.
#pragma once

#include <span>
#include <vector>

namespace teasel::dsp {

/// The x for which Σ lags[|i − j|] · x[j] = right[i], by Levinson's recursion. The matrix must be
/// positive definite, and there must be a lag for each equation.
std::vector<double> solve_toeplitz(std::span<const double> lags, std::span<const double> right);

}  // namespace teasel::dsp
