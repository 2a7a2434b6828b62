// Looks for periods in the input, at every lag at once and at a steady cost.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/history.h"
#include "dsp/pitch/lag_curve.h"
#include "dsp/pitch/octave_bands.h"
#include "dsp/pitch/pitch_grid.h"

namespace teasel::dsp {

/// A running, normalised autocorrelation of the broad band, at a rate of about 24 kHz.
class PeriodSearch {
public:
    PeriodSearch(double sample_rate, int channels, double longest_period);

    /// Call it after each tick that is pushed to the bands.
    ///
    /// Every lag remembers for its own length, or for `memory` frames if that is more. With less
    /// than a period of memory, a formant's ringing would pass for the note.
    void listen(std::span<const OctaveBands> channels, double memory) noexcept;

    /// Spends its time on the periods from `shortest` to `longest` alone, and may be asked of no
    /// others. Those that come back into view catch up from the signal's history.
    void watch(double shortest, double longest) noexcept;
    void watch_all() noexcept { watch(0, lags_ * decimation_); }

    [[nodiscard]] const LagCurve& curve() const noexcept { return curve_; }
    /// The greatest likeness within each cell.
    [[nodiscard]] PitchGrid::Values on_grid() const noexcept;

    /// The mean square of the broad band, over all channels.
    [[nodiscard]] float power() const noexcept {
        return level_ / static_cast<float>(step * signals_.size());
    }
    /// The power of the sound over what it was some 50 ms ago.
    [[nodiscard]] float swell() const noexcept { return level_ / (earlier_level_ + 1e-30F); }

private:
    static constexpr int step = 32;

    [[nodiscard]] int interval() const noexcept { return decimation_ * step; }
    void finish_step(double memory) noexcept;
    void correlate(int steps_ago, int first, int end) noexcept;
    void catch_up(int first, int end) noexcept;

    int decimation_;
    int lags_;
    int first_watched_ = 0;  // Places in the arrays below.
    int end_watched_;
    float least_decay_ = 0;
    int filled_ = 0;
    float level_ = 0;
    float earlier_level_ = 0;
    float slow_share_;
    std::vector<SteppedHistory<step>> signals_;
    SteppedHistory<step> squares_;
    SteppedHistory<step> energies_;  // Of the `step` frames from each one on.

    // Longest lag first, as the past lies in memory.
    AlignedFloats own_decay_;
    AlignedFloats product_;
    AlignedFloats power_;
    LagCurve curve_;
    std::array<int, PitchGrid::size + 1> cell_edges_{};  // Places in those.
};

}  // namespace teasel::dsp
