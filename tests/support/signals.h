// Test signals whose truth is known, and the measurements that the tests assert.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace teasel::test {

using Signal = std::vector<float>;

/// Partials 1 to `partials` that fall 6 dB an octave; `hz` is the pitch at a time in seconds.
Signal harmonic_tone(double rate, double seconds, const std::function<double(double)>& hz,
                     int partials);
Signal harmonic_tone(double rate, double seconds, double hz, int partials);
Signal white_noise(std::size_t frames, double rms, unsigned seed = 1);

/// a + gain * b
Signal mixed(std::span<const float> a, std::span<const float> b, double gain = 1);
std::span<const float> between(std::span<const float> signal, double rate, double from, double to);

double level_db(std::span<const float> signal);
/// The amplitude of the sinusoid at `hz`, through a window with 92 dB sidelobes.
double partial_db(std::span<const float> signal, double rate, double hz);
/// The power between two frequencies, on the scale of `level_db`.
double band_db(std::span<const float> signal, double rate, double low_hz, double high_hz);
float peak(std::span<const float> signal);

}  // namespace teasel::test
