// The inner loops of the filters, on the widest vectors that the processor has.
#pragma once

#include <cstddef>
#include <span>

#include "dsp/tick.h"

namespace teasel::dsp {

/// out[n] += Σ taps[i] · signal[n + i · stride]. The size of `out` is a multiple of a tick.
void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride = 1) noexcept;

/// out[n] += Σ response[n − m] · input[m] for m ≤ n: a filter that starts the tick at rest.
void add_convolution(const Tick& input, const Tick& response, Tick& out) noexcept;

/// values[n] −= Σ feedback[n − m] · values[m] for m < n < count: an all-pole filter from rest.
void feed_back(const Tick& feedback, float* values, int count = tick_frames) noexcept;

}  // namespace teasel::dsp
