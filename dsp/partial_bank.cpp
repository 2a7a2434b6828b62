#include "dsp/partial_bank.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
/// Nearer to Nyquist, a partial cannot be told from its own mirror image.
constexpr double highest_cycles_per_frame = 0.49;
/// For how long a response is kept, unless the period moves by `fast_slide` of itself in a tick.
constexpr double kept_periods = 0.4;
constexpr float fast_slide = 5e-4F;

}  // namespace

void PartialBank::reset() noexcept {
    std::fill_n(resonators_.real.begin(), count(), 0.0F);
    std::fill_n(resonators_.imaginary.begin(), count(), 0.0F);
    frames_to_keep_ = 0;
}

void PartialBank::tune(double period, int wanted) noexcept {
    const int count = std::min(wanted, static_cast<int>(highest_cycles_per_frame * period));
    const auto step = static_cast<float>(2 * std::numbers::pi / period);
    frames_to_keep_ -= tick_frames;
    const bool renewing = frames_to_keep_ < tick_frames || count != resonators_.count ||
                          std::abs(step - step_) > fast_slide * step;
    if (renewing) {
        resonators_.resize(count);
        set_harmonics(resonators_, step, step / pi);
        close_loop();
        frames_to_keep_ = static_cast<int>(kept_periods * period);
    } else {
        nudge_harmonics(resonators_, step - step_);
    }
    step_ = step;
    steady_is_kept_ = steady_was_used_ && !renewing;
    steady_was_used_ = false;
    ringing_ = ringing_of(resonators_, unit_weights);
}

void PartialBank::close_loop() noexcept {
    const Resonance loop{.response = response_of(resonators_, unit_weights)};
    closed_loop_ = TickFilter(shared_error(loop, loop.response[0], Tick{1}));
}

void PartialBank::analyse(const Tick& input) noexcept {
    vectorised([&] {
        Tick surprise;
        for (int n = 0; n < tick_frames; ++n) surprise[n] = input[n] - ringing_[n];
        error_ = {};
        closed_loop_.add(surprise, error_);
    });
}

Tick PartialBank::steady_sum(std::span<const float> weights) noexcept {
    if (!steady_is_kept_) steady_response_ = TickFilter(response_of(resonators_, weights));
    steady_is_kept_ = steady_was_used_ = true;
    Tick sum = ringing_of(resonators_, weights);
    steady_response_.add(error_, sum);
    return sum;
}

Tick PartialBank::sum(std::span<const float> weights) const noexcept {
    Resonance sum = weighted_sum(resonators_, weights);
    add_convolution(error_, sum.response, sum.ringing);
    return sum.ringing;
}

}  // namespace teasel::dsp
