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

    /// One value for each cell.
    using Values = std::array<double, capacity>;

    struct Tuning {
        Values cutoff{};
        Values damping{};
        Values low_share{};
        Values band_share{};
        Values high_share{};
    };

    struct State {
        Values band{};
        Values low{};
    };

    /// From rest.
    void start(std::span<const PolePair> pairs) noexcept;
    /// `shift` multiplies the formants' frequencies, and `width` their bandwidths.
    [[nodiscard]] Tick process(const Tick& input, double shift, double width) noexcept;
    /// Where the last call left them.
    [[nodiscard]] Tick process(const Tick& input) noexcept {
        return process(input, shift_, width_);
    }

private:
    void widen(double width) noexcept;

    std::array<PolePair, capacity> poles_{};
    Values centres_{};
    Tuning tuning_;
    State state_;
    double gain_ = 0;
    double shift_ = 0;  // 0 until the cells are first tuned.
    double width_ = 0;
};

}  // namespace teasel::dsp
