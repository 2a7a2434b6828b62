#include "engine/noise/excitation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "dsp/fir.h"

namespace teasel {
namespace {

// Slow, so that the chance swells of a dark noise do not shake its treble.
constexpr double level_seconds = 0.015;

// The edges of a square wave whiten to lone spikes, which would come back as loud clicks. So the
// excitation stays between these multiples of the real noise's power.
constexpr float least_share = 0.4F;
constexpr float greatest_share = 6;

}  // namespace

using dsp::Tick;
using dsp::tick_frames;

Excitation::Excitation(double sample_rate, const NoiseDesign::Whitener& whitener) noexcept
    : whitener_(whitener),
      real_level_(level_seconds * sample_rate / tick_frames),
      whitened_level_(real_level_) {}

Tick Excitation::process(const Tick& real, const Tick& white, float adaptive) noexcept {
    const auto kept = std::ranges::copy(std::span(real_).subspan(tick_frames), real_.begin());
    std::ranges::copy(real, kept.out);

    // The waveform of a dark noise would pass for an envelope, and roughen the treble.
    Tick desired = whitened(tick_frames);
    const float real_energy = dsp::energy(real);
    const double wanted = real_level_.follow(real_energy);
    const double found = whitened_level_.follow(dsp::energy(desired));
    const auto gain = static_cast<float>(found > 0 ? std::sqrt(wanted / found) : 0);
    const float real_power = real_energy / tick_frames;
    const float recent_power =
        std::transform_reduce(real_.begin(), real_.end(), real_.begin(), 0.0F) /
        static_cast<float>(real_.size());
    const float ceiling = std::sqrt(greatest_share * std::max(real_power, recent_power));
    const float floor = std::sqrt(least_share * real_power);
    for (float& sample : desired) {
        sample = std::copysign(std::min(std::max(gain * std::abs(sample), floor), ceiling), sample);
    }

    Tick output = follower_.process(white, desired);
    if (adaptive == 0) {
        adaptive_ = {};
        return output;
    }
    const Tick adapted = adaptive_.process(white, desired);
    const float followed_share = std::sqrt(1 - adaptive);
    const float adapted_share = std::sqrt(adaptive);
    for (int n = 0; n < tick_frames; ++n) {
        output[n] = followed_share * output[n] + adapted_share * adapted[n];
    }
    return output;
}

// A better whitener can leave 40 dB less, which the level would take many milliseconds to find.
void Excitation::set_whitener(const NoiseDesign::Whitener& whitener) noexcept {
    const double before = whitened_energy();
    whitener_ = whitener;
    const double after = whitened_energy();
    if (before > 0 && after > 0) whitened_level_.scale(after / before);
}

Tick Excitation::whitened(int frames_back) const noexcept {
    Tick residual{};
    dsp::add_correlation(&real_[recent_frames - frames_back], whitener_, residual);
    return residual;
}

double Excitation::whitened_energy() const noexcept {
    double sum = 0;
    for (int back = tick_frames; back <= recent_frames; back += tick_frames) {
        sum += dsp::energy(whitened(back));
    }
    return sum;
}

}  // namespace teasel
