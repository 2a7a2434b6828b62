#include "dsp/partial_bank.h"

#include <algorithm>
#include <numbers>

#include "dsp/fir.h"

namespace teasel::dsp {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
/// Nearer to Nyquist, a partial cannot be told from its own mirror image.
constexpr double highest_cycles_per_frame = 0.49;

constexpr Resonators::Values all_ones = [] {
    Resonators::Values ones{};
    ones.fill(1);
    return ones;
}();

}  // namespace

void PartialBank::reset() noexcept {
    std::fill_n(resonators_.real.begin(), count(), 0.0F);
    std::fill_n(resonators_.imaginary.begin(), count(), 0.0F);
}

void PartialBank::tune(double period, int wanted) noexcept {
    const int count = std::min(wanted, static_cast<int>(highest_cycles_per_frame * period));
    if (period != period_ || count != resonators_.count) {
        period_ = period;
        for (int k = count; k < resonators_.count; ++k) {
            resonators_.drive[k] = resonators_.real[k] = resonators_.imaginary[k] = 0;
        }
        resonators_.count = count;

        const auto step = static_cast<float>(2 * std::numbers::pi / period);
        Resonators::Values angles;
        for (int k = 0; k < (count + Resonators::group - 1) / Resonators::group * Resonators::group; ++k) {
            angles[k] = std::min(step * static_cast<float>(k + 1), pi);
        }
        set_angles(resonators_, angles);
        std::fill_n(resonators_.drive.begin(), count, step / pi);
    }
    loop_ = weighted_sum(resonators_, all_ones);
}

// The loop is: input = Σ partials + error / 2.
void PartialBank::analyse(const Tick& input) noexcept {
    const float scale = 1 / (0.5F + loop_.response[0]);
    Tick feedback;
    for (int n = 0; n < tick_frames; ++n) {
        error_[n] = scale * (input[n] - loop_.ringing[n]);
        feedback[n] = scale * loop_.response[n];
    }
    feed_back(feedback, error_.data());
}

Tick PartialBank::sum(std::span<const float> weights) const noexcept {
    Resonance sum = weighted_sum(resonators_, weights);
    add_convolution(error_, sum.response, sum.ringing);
    return sum.ringing;
}

}  // namespace teasel::dsp
