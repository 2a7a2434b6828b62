// A delay of a moving, fractional length: a plain delay, then a truncated Thiran allpass.
#pragma once

#include <array>
#include <optional>

#include "dsp/comb/thiran_curve.h"
#include "dsp/fir.h"
#include "dsp/simd/aligned_vector.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// A length in frames as it is in the middle of a tick, and by how much each frame changes it.
struct MovingLength {
    double frames = 0;
    double slope = 0;
};

/// Direct form I, reading the signal's own history. That holds no state that belongs to one set of
/// coefficients, so the length can move without the buzz that direct form II would make.
class AllpassDelay {
public:
    /// With no `order`, it takes one that is enough for real sound.
    explicit AllpassDelay(std::optional<int> order);

    /// Begins a tick, once. `now` is the signal at its start. The length must be at least 1 frame.
    void tune(const float* now, MovingLength length) noexcept;

    /// Jumps to `length`, with the state as if the signal before `now` had passed through.
    void restart(const float* now, double length) noexcept;

    /// The plain part of the delay: how far the output can be read ahead of the input.
    [[nodiscard]] int lead() const noexcept { return plain_delay_; }

    /// Writes `count` frames of `out` from `first` on, in order within a tick. `now` is the signal
    /// at the start of the tick, and must be there up to `lead()` frames before the last of them.
    void read(const float* now, int first, int count, Tick& out) noexcept;

    void advance() noexcept;

    /// How much deeper than the length the signal's history must be.
    [[nodiscard]] int depth_margin() const noexcept { return past_frames_ + 2 * tick_frames; }

private:
    using CubicTaps = std::array<float, 4>;

    [[nodiscard]] static CubicTaps cubic_taps(double length) noexcept;
    void add_to_past(const float* now, double length, CubicTaps taps) noexcept;
    void move_past(const float* now, double from, double to) noexcept;
    void design(double length) noexcept;
    void design_by_curve() noexcept;

    bool order_is_chosen_;
    int highest_order_;
    int order_ = 0;
    int plain_delay_ = 1;
    double fraction_ = 0;
    MovingLength length_;
    std::optional<double> last_end_;
    ThiranCurve curve_;
    AlignedFloats denominator_;
    AlignedFloats feedback_taps_;  // −a[N] to −a[1], as the past outputs lie in memory.
    TickFilter ringing_;           // 1 / A(z), at the curve's order.
    alignas(64) Tick latest_{};
    bool tick_is_written_ = false;  // In `outputs_`, as the parts of a short delay need.
    int past_frames_;
    AlignedFloats outputs_;  // The past, this tick, and room for a vector to overhang.
};

}  // namespace teasel::dsp
