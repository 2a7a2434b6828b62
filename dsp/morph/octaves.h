// Measures and changes a noise in the eight octaves from 125 Hz to 16 kHz.
#pragma once

#include <array>
#include <span>

#include "dsp/tick.h"

namespace teasel::dsp {

inline constexpr int octave_count = 8;
inline constexpr float lowest_octave_hz = 125;
using Octaves = std::array<float, octave_count>;

class OctaveMeter {
public:
    explicit OctaveMeter(double sample_rate) noexcept;

    /// The power in one hertz at each centre, during this tick.
    Octaves measure(const Tick& input) noexcept;

private:
    struct State {
        Octaves first{};
        Octaves second{};
    };

    // Two equal band-passes in series.
    Octaves input_gain_{};
    Octaves first_feedback_{};
    Octaves second_feedback_{};
    Octaves scale_{};
    std::array<State, 2> states_{};
    float last_input_ = 0;
};

/// A shelf between each octave and the next. Unlike a sum of bands, it has no dips between them.
class OctaveEqualiser {
public:
    explicit OctaveEqualiser(double sample_rate) noexcept;

    void reset() noexcept { last_ = before_ = {}; }
    /// The gains may move from tick to tick.
    void tune(const Octaves& decibels) noexcept;
    void filter(std::span<float> samples) noexcept;

private:
    int shelves_ = 0;
    Octaves corner_{};  // The tangent of half of each angle.
    float gain_ = 1;
    // Biquads in direct form I, which stands a change of its coefficients.
    Octaves b0_{}, b1_{}, b2_{}, a1_{}, a2_{};
    // The last two inputs of each shelf, and then the last two outputs.
    Octaves last_{}, before_{};
};

}  // namespace teasel::dsp
