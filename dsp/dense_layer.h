// One layer of a neural network, for many cases side by side.
#pragma once

#include <span>

namespace teasel::dsp {

inline constexpr int dense_cases = 32;

/// Row n of `out` is biases[n] + Σ weights[n][i] · row i of `in`. A row has `dense_cases` values,
/// and starts on a cache line. The biases come in pairs.
void dense_layer(std::span<const float> in, const float* weights, std::span<const float> biases,
                 float* out) noexcept;

}  // namespace teasel::dsp
