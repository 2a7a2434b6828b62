// Widens the comb's notches one by one, where a partial is too unsteady for a narrow one.
#pragma once

#include <array>
#include <span>

#include "dsp/partials/partial_bank.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// What a comb leaves of a swelling or drifting partial is alike from one period to the next, and
/// noise is not. So each partial of the residual is removed as far as it has been predictable. At
/// most that makes a double notch, which cancels a steady change of level or pitch.
class NotchWidener {
public:
    static constexpr int partials = 64;

    void reset() noexcept;
    /// Under another sound, what is predictable is that sound, and it must be left alone.
    void tune(const Harmonics& harmonics, bool crowded) noexcept;
    /// Takes the leftover tone out of `residual`.
    void filter(Tick& residual) noexcept;
    void advance() noexcept;

    /// Σ weights[k − 1] · the noise that `filter` left around partial k. It costs less
    /// if the weights are `steady` from tick to tick.
    [[nodiscard]] Tick noise_near(std::span<const float> weights, bool steady) noexcept;

private:
    void judge_period() noexcept;

    PartialBank bank_;
    PartialBank::SteadySum leftover_;
    PartialBank::SteadySum noise_;
    double period_ = 0;
    double cycles_ = 0;  // Since the last judgement.
    std::array<float, partials> last_real_{};
    std::array<float, partials> last_imaginary_{};
    std::array<float, partials> likeness_{};
    std::array<float, partials> power_{};
    alignas(64) std::array<float, partials> target_{};
    alignas(64) std::array<float, partials> removed_{};
};

}  // namespace teasel::dsp
