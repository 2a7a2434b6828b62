#include "engine/parts/gains.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace teasel {
namespace {

constexpr double ramp_seconds = 0.015;
/// A knob that only passes through neutral finds the filters still settled on the other side.
constexpr double linger_seconds = 2;
/// Where `brightness` has its stated gain. A rise holds from there on, as in the comb paper.
constexpr int brightness_partial = 15;

float linear(float decibels) noexcept {
    return decibels == 0 ? 1 : std::pow(10.0F, decibels / 20);
}

PartialGains partial_gains_of(const Settings& settings) noexcept {
    const float brightness = settings[Parameter::brightness];
    const float tilt = linear(brightness / (brightness_partial - 1));
    PartialGains partials{};
    if (brightness != 0) partials.reach = PartialGains::size;
    float gain = 1;
    for (int number = 1; number <= PartialGains::size; ++number) {
        partials.partial[number - 1] = gain;
        if (brightness < 0 || number < brightness_partial) gain *= tilt;
    }
    // What odd and even are both turned down by belongs to `tone`, which leaves the noise alone.
    const float odd = linear(settings[Parameter::odd]);
    const float even = linear(settings[Parameter::even]);
    const float common = std::min(1.0F, std::max(odd, even));
    const std::array parity{common > 0 ? odd / common : 1, common > 0 ? even / common : 1};
    for (int number = 1; number <= named_partials; ++number) {
        const float own = linear(settings[partial_parameter(number)]);
        partials.partial[number - 1] *= own;
        const float left = std::min(1.0F, own * parity[(number - 1) % 2]);
        partials.cut[number - 1] = 1 - left;
        if (own != 1) partials.reach = std::max(partials.reach, number);
        partials.cuts = partials.cuts || left < 1;
    }
    return partials;
}

}  // namespace

float unnumbered_decibels(const Settings& settings) noexcept {
    const float odd = settings[Parameter::odd];
    const float even = settings[Parameter::even];
    return settings[Parameter::tone] + std::clamp(0.0F, std::min(odd, even), std::max(odd, even));
}

Gains::Gains(const Settings& settings, double sample_rate) noexcept
    : ramp_ticks_(dsp::ticks_in(ramp_seconds, sample_rate)),
      linger_ticks_(dsp::ticks_in(linger_seconds, sample_rate)) {
    aim_at(settings);
    to_ = target_;
    ticks_left_ = 0;
    for (int gain = 0; gain < scalar_count; ++gain) ramps_[gain] = dsp::Ramp(targets_[gain]);
    balance();
}

// A boost of odd or even joins the tone only after the ramps. If the tone rose while the other half
// fell to make up for it, their product would swell by up to 13 dB on the way.
void Gains::balance() noexcept {
    const auto boost = [this](float dsp::Slide::* end) {
        return std::max({1.0F, ramps_[odd].slide().*end, ramps_[even].slide().*end});
    };
    const dsp::Slide lift{boost(&dsp::Slide::from), boost(&dsp::Slide::to)};
    balance_[tone] = ramps_[tone].slide() * lift;
    for (const Scalar half : {odd, even})
        balance_[half] = {ramps_[half].slide().from / lift.from, ramps_[half].slide().to / lift.to};
}

void Gains::aim_at(const Settings& settings) noexcept {
    const float odd_gain = linear(settings[Parameter::odd]);
    const float even_gain = linear(settings[Parameter::even]);
    const float common = std::min(1.0F, std::max(odd_gain, even_gain));
    const bool bypassed = settings[Parameter::bypass] != 0;

    targets_[tone] = linear(settings[Parameter::tone]) * common;
    targets_[odd] = common > 0 ? odd_gain / common : 1;
    targets_[even] = common > 0 ? even_gain / common : 1;
    targets_[unnumbered] = linear(unnumbered_decibels(settings));
    targets_[noise] = linear(settings[Parameter::noise]);
    targets_[unpitched] = linear(settings[Parameter::unpitched]);
    targets_[resynth] = settings[Parameter::resynth];
    targets_[wet] = bypassed ? 0 : settings[Parameter::mix];
    targets_[output] = bypassed ? 1 : linear(settings[Parameter::output]);
    targets_[noise_guard] = settings[Parameter::noise_guard];
    targets_[noise_tuned] = settings[Parameter::noise_tuned];
    targets_[noise_pitch] = settings[Parameter::noise_pitch];
    targets_[noise_formant] = settings[Parameter::noise_formant];
    targets_[noise_focus] = settings[Parameter::noise_focus];
    targets_[noise_adaptive] = settings[Parameter::noise_adaptive];
    targets_[noise_model] = settings[Parameter::noise_model];
    targets_[dynamics] = settings[Parameter::dynamics];
    targets_[keep_loudness] = settings[Parameter::keep_loudness];
    targets_[morph] = settings[Parameter::morph];
    targets_[blend] = settings[Parameter::blend];
    ticks_to_rest_ = ramp_ticks_ + 1;

    if (const PartialGains wanted = partial_gains_of(settings); wanted != target_) {
        target_ = wanted;
        ticks_left_ = ramp_ticks_;
    }
    const auto all_at = [this](float value, std::initializer_list<Scalar> gains) {
        return std::ranges::all_of(gains, [&](Scalar gain) { return targets_[gain] == value; });
    };
    neutral_ = target_.flat() && all_at(1, {tone, odd, even, unnumbered, noise, unpitched}) &&
               all_at(0, {resynth, dynamics, morph});
}

void Gains::step() noexcept {
    ticks_to_neutral_ = neutral_ ? std::max(0, ticks_to_neutral_ - 1) : linger_ticks_;
    if (ticks_to_rest_ > 0) {
        --ticks_to_rest_;
        for (int gain = 0; gain < scalar_count; ++gain)
            ramps_[gain].move(targets_[gain], ramp_ticks_);
        balance();
    }

    moving_ = ticks_left_ > 0;
    if (!moving_) return;
    from_ = to_;
    const float share = 1 / static_cast<float>(ticks_left_);
    if (--ticks_left_ == 0) {
        to_ = target_;
        return;
    }
    for (int k = 0; k < PartialGains::size; ++k)
        to_.partial[k] += share * (target_.partial[k] - to_.partial[k]);
    for (int k = 0; k < named_partials; ++k) to_.cut[k] += share * (target_.cut[k] - to_.cut[k]);
    to_.reach = std::max(to_.reach, target_.reach);
    to_.cuts = to_.cuts || target_.cuts;
}

}  // namespace teasel
