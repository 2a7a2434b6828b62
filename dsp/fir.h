// The inner loops of the filters, on the widest vectors that the processor has.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <span>

#include "dsp/tick.h"

namespace teasel::dsp {

/// out[n] += Σ taps[i] · signal[n + i · stride]. The size of `out` is a multiple of a tick.
void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride = 1) noexcept;

/// A filter that starts each tick at rest.
class TickFilter {
public:
    void set(const Tick& response) noexcept {
        std::memcpy(&after_silence_[tick_frames], response.data(), sizeof response);
    }

    /// out[n] += Σ response[n − m] · input[m] for m ≤ n.
    void add(const Tick& input, Tick& out) const noexcept;

private:
    alignas(64) std::array<float, 2 * tick_frames> after_silence_{};
};

inline void add_convolution(const Tick& input, const Tick& response, Tick& out) noexcept {
    TickFilter filter;
    filter.set(response);
    filter.add(input, out);
}

/// values[n] −= Σ feedback[n − m] · values[m] for m < n < count: an all-pole filter from rest.
void feed_back(std::span<const float, tick_frames> feedback, float* values,
               int count = tick_frames) noexcept;

}  // namespace teasel::dsp
