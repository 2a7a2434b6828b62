// The tick: the 16 frames for which filters keep their coefficients, and a vector's worth of work.
//
// Ticks lie at fixed positions in the stream, so no result depends on the size of a host's blocks.
// They add no delay either: a filter is causal within a tick, so it can be run on a part-filled one
// and run again when more has arrived. Only `advance` commits its state.
#pragma once

#include <array>

namespace teasel::dsp {

inline constexpr int tick_frames = 16;
using Tick = std::array<float, tick_frames>;

/// The frames of a tick that one block of the host covers.
struct Run {
    int first = 0;
    int count = 0;

    [[nodiscard]] int end() const noexcept { return first + count; }
};

/// A value that moves in a straight line across one tick.
struct Slide {
    float from = 0;
    float to = 0;

    [[nodiscard]] constexpr float operator[](int frame) const noexcept {
        return from + (to - from) * (static_cast<float>(frame + 1) / tick_frames);
    }
    constexpr void move_to(float next) noexcept { *this = {to, next}; }
    [[nodiscard]] constexpr bool rests_at(float value) const noexcept {
        return from == value && to == value;
    }

    friend constexpr Slide operator+(Slide a, Slide b) noexcept {
        return {a.from + b.from, a.to + b.to};
    }
    friend constexpr Slide operator*(Slide a, Slide b) noexcept {
        return {a.from * b.from, a.to * b.to};
    }
};

inline Tick crossfade(const Tick& from, const Tick& to) noexcept {
    Tick faded;
    for (int n = 0; n < tick_frames; ++n) faded[n] = Slide{from[n], to[n]}[n];
    return faded;
}

/// By halves, so that the compiler may add on vectors.
inline float total(const Tick& values) noexcept {
    std::array<float, 8> eight;
    for (int n = 0; n < 8; ++n) eight[n] = values[n] + values[n + 8];
    std::array<float, 4> four;
    for (int n = 0; n < 4; ++n) four[n] = eight[n] + eight[n + 4];
    return (four[0] + four[2]) + (four[1] + four[3]);
}

inline float energy(const Tick& samples) noexcept {
    Tick squares;
    for (int n = 0; n < tick_frames; ++n) squares[n] = samples[n] * samples[n];
    return total(squares);
}

}  // namespace teasel::dsp
