// Measurements that compare two signals, or look for faults in one.
#pragma once

#include <span>

#include "tests/support/signals.h"

namespace teasel::test {

/// The level of `actual` − `wanted`, against that of `wanted`.
double error_db(std::span<const float> actual, std::span<const float> wanted);
/// Infinite if the sizes differ or a sample is not finite.
float largest_difference(std::span<const float> a, std::span<const float> b);
bool same_bits(std::span<const float> a, std::span<const float> b);
double peak_db(std::span<const float> signal);

/// Twelfth-order Butterworth filters: 72 dB down one octave past `hz`.
Signal highpassed(std::span<const float> signal, double rate, double hz);
Signal lowpassed(std::span<const float> signal, double rate, double hz);

/// A sound with nothing above this leaves the treble free to show clicks.
inline constexpr double dull_hz = 2000;
/// The treble of a dull sound. A step shows there about 7 dB below its own height.
inline Signal clicks(std::span<const float> signal, double rate) {
    return highpassed(signal, rate, 3 * dull_hz);
}

}  // namespace teasel::test
