#include "dsp/partial_bank.h"

#include <algorithm>
#include <numbers>

#include "dsp/fir.h"

namespace teasel::dsp {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
/// Nearer to Nyquist, a partial cannot be told from its own mirror image.
constexpr double highest_cycles_per_frame = 0.49;

}  // namespace

void PartialBank::reset() noexcept {
    std::fill_n(resonators_.real.begin(), count(), 0.0F);
    std::fill_n(resonators_.imaginary.begin(), count(), 0.0F);
}

void PartialBank::tune(double period, int wanted) noexcept {
    const int count = std::min(wanted, static_cast<int>(highest_cycles_per_frame * period));
    if (period != period_ || count != resonators_.count) {
        period_ = period;
        resonators_.resize(count);

        const auto step = static_cast<float>(2 * std::numbers::pi / period);
        Resonators::Values angles;
        for (int k = 0; k < in_whole_groups(count); ++k) {
            angles[k] = std::min(step * static_cast<float>(k + 1), pi);
        }
        set_angles(resonators_, angles);
        std::fill_n(resonators_.drive.begin(), count, step / pi);
    }
    loop_ = plain_sum(resonators_);
}

void PartialBank::analyse(const Tick& input) noexcept {
    error_ = shared_error(loop_, loop_.response[0], input);
}

Tick PartialBank::sum(std::span<const float> weights) const noexcept {
    Resonance sum = weighted_sum(resonators_, weights);
    add_convolution(error_, sum.response, sum.ringing);
    return sum.ringing;
}

}  // namespace teasel::dsp
