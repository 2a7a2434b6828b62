#include "dsp/noise/shelved_gain.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/shelved_gain.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

constexpr hn::CappedTag<float, tick_frames> d;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));

// Returns the energy by which the treble was above the bass.
float shelve(ShelvedGain::Lowpass& lowpass, const Slide& bass_gain, const Slide& treble_gain,
             Tick& samples) {
    alignas(64) Tick bass;
    for (int n = 0; n < tick_frames; n += lanes) {
        const float* const response = &lowpass.response[tick_frames + n];
        const auto ringing = hn::Mul(hn::Set(d, lowpass.last), hn::LoadU(d, &lowpass.decay[n]));
        hn::Store(sum_of_products<2>(d, ringing, samples, response, -1, n + lanes), d, &bass[n]);
    }
    lowpass.last = bass.back();

    auto excess = hn::Zero(d);
    for (int n = 0; n < tick_frames; n += lanes) {
        const auto along = hn::Mul(hn::Iota(d, n + 1), hn::Set(d, 1.0F / tick_frames));
        const auto scaled = [&](auto part, const Slide& gain) HWY_ATTR {
            return hn::Mul(
                part, hn::MulAdd(along, hn::Set(d, gain.to - gain.from), hn::Set(d, gain.from)));
        };
        const auto low = hn::Load(d, &bass[n]);
        const auto high = hn::Sub(hn::LoadU(d, &samples[n]), low);
        hn::StoreU(hn::Add(scaled(low, bass_gain), scaled(high, treble_gain)), d, &samples[n]);
        excess = hn::MulAdd(high, high, hn::NegMulAdd(low, low, excess));
    }
    return hn::GetLane(hn::SumOfLanes(d, excess));
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

constexpr double corner_hz = 3000;
constexpr double glide_seconds = 0.0003;
constexpr float loudest = 16;
constexpr float headroom = 1.3F;
constexpr double usual_seconds = 0.04;
constexpr float silence = 1e-20F;

}  // namespace

HWY_EXPORT(shelve);

ShelvedGain::ShelvedGain(double sample_rate) noexcept
    : glide_(static_cast<float>(1 - std::exp(-tick_frames / (glide_seconds * sample_rate)))),
      usual_speed_(static_cast<float>(tick_frames / (usual_seconds * sample_rate))) {
    const auto pole = static_cast<float>(std::exp(-2 * std::numbers::pi * corner_hz / sample_rate));
    float left = 1;
    for (int n = 0; n < tick_frames; ++n) {
        bass_.response[tick_frames + n] = (1 - pole) * left;
        bass_.decay[n] = left *= pole;
    }
}

void ShelvedGain::apply(float gain, Tick& samples) noexcept {
    usual_ += usual_speed_ * (gain - usual_);
    move(bass_gain_, gain);
    move(treble_gain_, brightness_ > 0 ? gain : std::min(gain, headroom * usual_));
    const float excess = TEASEL_KERNEL(shelve)(bass_, bass_gain_, treble_gain_, samples);
    brightness_ += usual_speed_ * (excess - brightness_);

    for (float* state : {&bass_.last, &brightness_, &usual_}) {
        if (std::abs(*state) < silence) *state = 0;
    }
}

// A sharp turn of the gain would spread the bass into the treble as a click.
void ShelvedGain::move(Slide& slide, float gain) const noexcept {
    const float next = slide.to + glide_ * (std::min(gain, loudest) - slide.to);
    slide.move_to(next < silence ? 0 : next);
}

}  // namespace teasel::dsp
#endif
