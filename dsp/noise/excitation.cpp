#include "dsp/noise/excitation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "dsp/fir.h"
#include "dsp/simd/kernel.h"
#include "dsp/simd/vectorised.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/excitation.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

constexpr hn::CappedTag<float, tick_frames> d;
constexpr std::size_t lanes = hn::MaxLanes(d);

// Moves `real` into `history`, and returns the energy that it has when whitened but not scaled.
float whiten(const Tick& real, std::span<float> history, const Whitener& taps, float gain,
             float floor, float ceiling, Tick& whitened) {
    const std::size_t kept = history.size() - tick_frames;
    shift_in(history, real);

    auto squares = hn::Zero(d);
    for (std::size_t n = 0; n < tick_frames; n += lanes) {
        const float* const oldest = &history[kept - whitener_order + n];
        const auto sum = sum_of_products<4>(d, hn::Zero(d), taps, oldest);
        const auto size = hn::Clamp(hn::Mul(hn::Set(d, gain), hn::Abs(sum)), hn::Set(d, floor),
                                    hn::Set(d, ceiling));
        hn::StoreU(hn::CopySignToAbs(size, sum), d, &whitened[n]);
        squares = hn::MulAdd(sum, sum, squares);
    }
    return hn::GetLane(hn::SumOfLanes(d, squares));
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

// Slow, so that the chance swells of a dark noise do not shake its treble.
constexpr double level_seconds = 0.015;

// The edges of a square wave whiten to lone spikes, which would come back as loud clicks. So the
// excitation stays between these multiples of the real noise's power.
constexpr float least_share = 0.4F;
constexpr float greatest_share = 6;
// The crests of a bass noise rise this far by chance, and must not lift the floor in the treble.
constexpr float chance_swell = 4;

}  // namespace

HWY_EXPORT(whiten);

Excitation::Excitation(double sample_rate, const Whitener& whitener) noexcept
    : whitener_(whitener),
      real_level_(level_seconds * sample_rate / tick_frames),
      whitened_level_(real_level_) {}

void Excitation::process(const Tick& real, float real_energy, const Tick& white, float adaptive,
                         Tick& output) noexcept {
    energies_[oldest_] = real_energy;
    oldest_ = oldest_ + 1 == recent_ticks ? 0 : oldest_ + 1;

    const float real_power = real_energy / tick_frames;
    const double wanted = real_level_.follow(real_energy);
    const auto usual = static_cast<float>(wanted / tick_frames);
    const float beyond_chance =
        std::max(std::min(real_power, usual), real_power - chance_swell * usual);
    const float floor = std::sqrt(least_share * beyond_chance);
    const float ceiling = std::sqrt(greatest_share * std::max(real_power, recent_power()));

    // The waveform of a dark noise would pass for an envelope, and roughen the treble.
    alignas(64) Tick desired;
    const double found = whitened_level_.follow(
        TEASEL_KERNEL(whiten)(real, real_, whitener_, gain_, floor, ceiling, desired));
    gain_ = found > 0 ? std::sqrt(static_cast<float>(wanted / found)) : 1;

    if (adaptive < 1) {
        output = blended(white, desired, adaptive);
        return;
    }
    follower_ = {};
    const Tick& adapted = adaptive_.process(white, desired);
    vectorised([&] { output = adapted; });
}

Tick Excitation::blended(const Tick& white, const Tick& desired, float adaptive) noexcept {
    Tick output = follower_.process(white, desired);
    if (adaptive == 0) {
        adaptive_ = {};
        return output;
    }
    const Tick& adapted = adaptive_.process(white, desired);
    const float followed_share = std::sqrt(1 - adaptive);
    const float adapted_share = std::sqrt(adaptive);
    for (int n = 0; n < tick_frames; ++n) {
        output[n] = followed_share * output[n] + adapted_share * adapted[n];
    }
    return output;
}

// A better whitener can leave 40 dB less, which the level would take many milliseconds to find.
void Excitation::set_whitener(const Whitener& whitener) noexcept {
    const double before = whitened_energy();
    whitener_ = whitener;
    const double after = whitened_energy();
    if (before == 0 || after == 0) return;
    whitened_level_.scale(after / before);
    gain_ *= static_cast<float>(std::sqrt(before / after));
}

float Excitation::recent_power() const noexcept {
    return std::accumulate(energies_.begin(), energies_.end(), 0.0F) / (recent_ticks * tick_frames);
}

double Excitation::whitened_energy() const noexcept {
    std::array<float, recent_ticks * tick_frames - whitener_order> whitened{};
    add_correlation(real_.data(), whitener_, whitened);
    return std::transform_reduce(whitened.begin(), whitened.end(), whitened.begin(), 0.0F);
}

}  // namespace teasel::dsp
#endif
