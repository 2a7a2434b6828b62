#include "dsp/partials/partial_bank.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
/// For how long a response is kept, unless the period moves by `fast_slide` of itself in a tick.
constexpr double kept_periods = 0.4;
constexpr float fast_slide = 5e-4F;

}  // namespace

void PartialBank::reset() noexcept {
    std::fill_n(resonators_.real.begin(), count(), 0.0F);
    std::fill_n(resonators_.imaginary.begin(), count(), 0.0F);
    frames_to_keep_ = 0;
}

void PartialBank::tune(const Harmonics& harmonics, int wanted) noexcept {
    harmonics_ = &harmonics;
    const int count = std::min(wanted, harmonics.count());
    const float slide = std::abs(harmonics.step() - step_);
    step_ = harmonics.step();
    frames_to_keep_ -= tick_frames;
    ++tick_;
    if (frames_to_keep_ < tick_frames || count != resonators_.count || slide > fast_slide * step_) {
        resonators_.resize(count);
        renew();
    }
    harmonics.turn_to_middle(resonators_, middle_);
}

void PartialBank::renew() noexcept {
    renewed_at_ = tick_;
    frames_to_keep_ = static_cast<int>(kept_periods * harmonics_->period());
    vectorised([&] {
        std::fill_n(resonators_.drive.begin(), count(), step_ / pi);
        const Resonance loop{.response = harmonics_->response_of(resonators_, unit_weights)};
        closed_loop_.set(shared_error(loop, loop.response[0], Tick{1}));
    });
}

const Resonators& PartialBank::resonators() noexcept {
    set_harmonics(resonators_, step_, resonators_.drive[0]);
    return resonators_;
}

void PartialBank::analyse(const Tick& input) noexcept {
    vectorised([&] {
        Tick surprise = harmonics_->ringing_of(resonators_, middle_, unit_weights);
        for (int n = 0; n < tick_frames; ++n) surprise[n] = input[n] - surprise[n];
        error_ = {};
        closed_loop_.add(surprise, error_);
    });
}

Tick PartialBank::sum(std::span<const float> weights, SteadySum& kept) const noexcept {
    if (kept.tick < renewed_at_ || kept.tick + 1 < tick_)
        vectorised([&] { kept.response.set(harmonics_->response_of(resonators_, weights)); });
    kept.tick = tick_;
    Tick sum = harmonics_->ringing_of(resonators_, middle_, weights);
    kept.response.add(error_, sum);
    return sum;
}

Tick PartialBank::sum(std::span<const float> weights) const noexcept {
    SteadySum fresh;
    return sum(weights, fresh);
}

}  // namespace teasel::dsp
