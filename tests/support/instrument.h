// A synthetic instrument, and the noises that come with real ones.
#pragma once

#include <functional>
#include <vector>

#include "tests/support/signals.h"

namespace teasel::test {

/// A value at each time in seconds.
using Curve = std::function<double(double)>;
/// The amplitude of a partial, from its number and its mean frequency.
using Timbre = std::function<double(int number, double hz)>;

inline double sawtooth(int number, double /*hz*/) {
    return 0.15 / number;
}

inline Curve constant(double value) {
    return [value](double) { return value; };
}

struct Note {
    Curve hz;
    double seconds = 0.5;
    double rate = 48000;
    double top_hz = 10000;  ///< No partial ever passes this, or 0.4 of the rate.
    Curve level = constant(1);
    Timbre timbre = sawtooth;
};

Signal synthesise(const Note& note);

/// Rises from 0 to 1, with no corner, as `x` does.
double ease(double x);
/// Rises from `start` and has fallen again by `end`.
Curve envelope(double start, double end, double attack, double release);
Curve vibrato(double hz, double cents, double cycles_per_second = 5.5);
/// Holds each pitch for `seconds`, and takes the first `slur` of them to get there.
Curve legato(std::vector<double> pitches_hz, double seconds, double slur);

double transposed(double hz, double cents);
double cents_between(double hz, double reference_hz);

Signal pink_noise(std::size_t frames, unsigned seed = 1);
/// Through one formant.
Signal resonated(const Signal& signal, double rate, double hz, double bandwidth_hz);
Signal at_level(const Signal& signal, double decibels);
Signal shaped(Signal signal, double rate, const Curve& gain);

}  // namespace teasel::test
