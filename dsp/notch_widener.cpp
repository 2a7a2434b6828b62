#include "dsp/notch_widener.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/tune.h"

namespace teasel::dsp {

void NotchWidener::reset() noexcept {
    bank_.reset();
    cycles_ = 0;
    last_.fill(0);
    likeness_.fill(0);
    power_.fill(0);
    target_.fill(0);
    removed_.fill(0);
}

void NotchWidener::tune(double period, bool crowded) noexcept {
    if (crowded) target_.fill(0);
    period_ = period;
    bank_.tune(period);
    const auto share = static_cast<float>(std::min(1.0, TUNE(WSL, 2) * tick_frames / period));
    for (int k = 0; k < partials; ++k) removed_[k] += share * (target_[k] - removed_[k]);
}

void NotchWidener::filter(Tick& residual) noexcept {
    bank_.analyse(residual);
    const Tick leftover = bank_.sum(removed_);
    for (int n = 0; n < tick_frames; ++n) residual[n] -= leftover[n];
}

void NotchWidener::advance() noexcept {
    bank_.advance();
    const double step = tick_frames / period_;
    cycles_ += step;
    if (cycles_ + step / 2 >= 1) judge_period();
}

Tick NotchWidener::noise_near(const PartialBank::Weights& weights) const noexcept {
    PartialBank::Weights left{};
    for (int k = 0; k < partials; ++k) left[k] = weights[k] * (1 - removed_[k]);
    return bank_.sum(left);
}

void NotchWidener::judge_period() noexcept {
    const auto turn = std::polar(1.0F, static_cast<float>(2 * std::numbers::pi * cycles_));
    cycles_ = 0;
    const float keep = 1 - 1 / TUNEF(WM, 16);
    std::complex<float> expected_turn = 1;
    std::array<float, partials + 2> pred{};
    for (int k = 0; k < bank_.count(); ++k) {
        expected_turn *= turn;
        const std::complex<float> now = bank_.amplitude(k);
        const std::complex<float> expected = last_[k] * expected_turn;
        last_[k] = now;
        likeness_[k] = keep * likeness_[k] + now.real() * expected.real() + now.imag() * expected.imag();
        power_[k] = keep * power_[k] + (std::norm(now) + std::norm(expected)) / 2;
        pred[k + 1] = likeness_[k] / (power_[k] + 1e-30F);
    }
    pred[0] = pred[1];
    pred[bank_.count() + 1] = pred[bank_.count()];
    for (int k = 0; k < bank_.count(); ++k) {
        const float predictable = pred[k + 1] + TUNEF(WN, 0.25) * (pred[k] + pred[k + 2] - 2 * pred[k + 1]);
        const float beta = std::clamp(TUNEF(WG, 1.4) * (predictable - TUNEF(WO, 0.33)), TUNEF(WMIN, 0), TUNEF(WMAX, 1));
        target_[k] = 2 * beta / (1 + beta);
    }
}

}  // namespace teasel::dsp
