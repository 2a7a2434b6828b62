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
    : forward_(static_cast<int>(frame_size)),
      fft_(frame_size),
      taper_(frame_size / 4),
      lag_count_(highest_lag + 1),
      power_(frame_size / 2 + 1) {
    for (std::size_t n = 0; n < taper_.size(); ++n) {
        const double along = static_cast<double>(n) / static_cast<double>(taper_.size());
        taper_[n] = static_cast<float>(1 - std::cos(std::numbers::pi * along)) / 2;
    }
}

// The tapers keep the bass from leaking into the treble. They are also longer than any lag, so
// little wraps round the transform and it needs no padding.
void Autocorrelation::fit_window(std::size_t size) {
    window_.assign(size, 1);
    const std::size_t stride = fft_.samples().size() / size;
    for (std::size_t n = 0; n < size / 4; ++n)
        window_[n] = window_[size - 1 - n] = taper_[n * stride];
}

bool Autocorrelation::add(std::span<const float> frame) {
    if (window_.size() != frame.size()) fit_window(frame.size());
    newest_.assign(forward_.bins(), 0);
    forward_.add(frame.data(), window_, newest_);

    const double energy = std::reduce(newest_.begin(), newest_.end(), 0.0);
    if (energy == 0 || !std::isfinite(energy)) return false;
    // The past never outweighs this frame, or an attack would colour the whole note.
    const double kept = energy < memory * energy_ ? energy / energy_ : memory;
    energy_ = kept * energy_ + energy;

    for (std::size_t k = 0; k < newest_.size(); ++k) power_[k] = kept * power_[k] + newest_[k];
    power_.back() = power_[newest_.size() - 1];  // Nyquist.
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
