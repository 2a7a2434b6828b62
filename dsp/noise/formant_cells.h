// A formant filter as a cascade of second-order cells, which can be moved while it sounds.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "dsp/noise/pole_pairs.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Each cell is a trapezoidal state-variable filter, which no movement can make unstable.
/// Scaling their cutoffs slides the whole curve along tan(ω / 2), so its slope is kept too.
/// White noise keeps its power at any width.
class FormantCells {
public:
    static constexpr std::size_t capacity = 16;

    /// From rest.
    void start(std::span<const PolePair> pairs) noexcept;
    /// `shift` multiplies the formants' frequencies, and `width` their bandwidths.
    [[nodiscard]] Tick process(const Tick& input, double shift, double width) noexcept;

private:
    struct Tuning {
        static Tuning of(PolePair poles, double shift) noexcept;
        [[nodiscard]] Tuning towards(const Tuning& next, double along) const noexcept;

        double cutoff = 0;
        double damping = 0;
        double low_share = 0;
        double band_share = 0;
        double high_share = 0;
    };

    struct Cell {
        double process(double input, const Tuning& now) noexcept;

        PolePair poles;
        Tuning tuning = {};
        double band_state = 0;
        double low_state = 0;
    };

    [[nodiscard]] double unit_power_gain(double width) const noexcept;

    std::array<Cell, capacity> cells_{};
    std::size_t count_ = 0;
    double gain_ = 0;
    double shift_ = 0;  // 0 until the cells are first tuned.
    double width_ = 0;
};

}  // namespace teasel::dsp
