#include "dsp/noise/autocorrelation.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace teasel::dsp {
namespace {

// What each frame keeps of the ones before. More is steadier, but trails behind the playing.
constexpr double memory = 0.4;

}  // namespace

Autocorrelation::Autocorrelation(std::size_t frame_size, std::size_t highest_lag)
    : fft_(frame_size),
      taper_(frame_size / 4),
      lag_count_(highest_lag + 1),
      power_(frame_size / 2 + 1) {
    for (std::size_t n = 0; n < taper_.size(); ++n) {
        const double along = static_cast<double>(n) / static_cast<double>(taper_.size());
        taper_[n] = (1 - std::cos(std::numbers::pi * along)) / 2;
    }
}

bool Autocorrelation::add(std::span<const float> frame) {
    // The tapers keep the bass from leaking into the treble. They are also longer than any lag,
    // so little wraps round the transform and it needs no padding.
    const std::span<double> samples = fft_.samples();
    std::fill(std::ranges::copy(frame, samples.begin()).out, samples.end(), 0);
    const std::size_t stride = samples.size() / frame.size();
    for (std::size_t n = 0; n < frame.size() / 4; ++n) {
        samples[n] *= taper_[n * stride];
        samples[frame.size() - 1 - n] *= taper_[n * stride];
    }

    const double energy =
        std::transform_reduce(samples.begin(), samples.end(), samples.begin(), 0.0);
    if (energy == 0 || !std::isfinite(energy)) return false;
    // The past never outweighs this frame, or an attack would colour the whole note.
    const double kept = energy < memory * energy_ ? energy / energy_ : memory;
    energy_ = kept * energy_ + energy;

    fft_.forward();
    const auto bins = fft_.bins();
    for (std::size_t k = 0; k < bins.size(); ++k) power_[k] = kept * power_[k] + std::norm(bins[k]);
    return true;
}

void Autocorrelation::clear() {
    std::ranges::fill(power_, 0);
    energy_ = 0;
}

std::vector<double> Autocorrelation::normalised() {
    if (energy_ == 0) return {};
    std::ranges::copy(power_, fft_.bins().begin());
    fft_.inverse();

    const auto unscaled = fft_.samples().first(lag_count_);
    std::vector<double> lags(lag_count_);
    std::ranges::transform(unscaled, lags.begin(), [&](double lag) { return lag / unscaled[0]; });
    return lags;
}

}  // namespace teasel::dsp
