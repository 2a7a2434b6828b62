#include "dsp/pitch/pitch_lock.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr int lanes = OctaveBands::lanes;
constexpr float silence = 1e-30F;

/// The interpolator reads this far past the lag, so a shorter period is measured over several.
constexpr double shortest_lag = 10;
constexpr double shortest_period = 2;

/// No band counts as cleaner than this, or the votes would swing with every breath.
constexpr double least_noise = 0.012;
/// Noise alone reaches this coherence.
constexpr float chance_coherence = 0.22F;
constexpr double memory_seconds = 0.025;

// On a steady note the lock responds in one period plus this time, and any faster it would put
// noise into the tone. It quickens once the pitch moves faster than `calm`.
constexpr double response_seconds = 0.0045;
constexpr double calm_drift = 0.05;
constexpr double most_unrest = 30 * calm_drift * calm_drift;
constexpr double drift_seconds = 0.02;
constexpr double unrest_seconds = 0.1;
/// A slide is not expected to go on for longer than this.
constexpr double slope_seconds = 0.025;

}  // namespace

PitchLock::PitchLock(double sample_rate, double longest_period, int delay)
    : sample_rate_(sample_rate),
      tick_seconds_(tick_frames / sample_rate),
      longest_period_(longest_period),
      delay_(delay),
      // At the usual rates the bands lie well under Nyquist, and few taps will do.
      interpolator_(sample_rate > 40000 ? 8 : 16) {
    for (int octave = 0; octave < OctaveBands::octaves; ++octave) {
        const double centre = OctaveBands::centre_hz(octave) / sample_rate;
        // A wider band holds more readings, though not quite in proportion.
        band_width_[octave] = centre < 0.25 ? static_cast<float>(std::pow(centre, 0.75) / 2.7) : 0;
        // Towards Nyquist the interpolator errs, however clean the sound.
        least_noise_[octave] = static_cast<float>(least_noise + std::pow(centre, 4));
    }
}

int PitchLock::depth(double longest_period) noexcept {
    return static_cast<int>(longest_period) + 2 * tick_frames;
}

void PitchLock::start(double period) noexcept {
    age_ = 0;
    mean_ = {};
    gain_.fill(1);
    period_ = std::clamp(period, shortest_period, longest_period_);
    slope_ = 0;
    period_variance_ = 1;
    covariance_ = 0;
    slope_variance_ = 0;
    pull_ = 0;
    drift_ = 0;
    unrest_ = most_unrest;
}

void PitchLock::follow(std::span<const OctaveBands> channels) noexcept {
    vectorised([&] {
        const double periods = period_ < shortest_lag ? std::ceil(shortest_lag / period_) : 1;
        const BandMatch tick = measure(channels, periods * period_);
        remember(tick);
        Reading reading = weigh(tick);
        reading.error /= periods;
        // A step from near silence to a huge sample can overflow a vote.
        if (std::isfinite(reading.error * reading.weight)) correct(reading);
        predict(reading.precision);
    });
}

BandMatch PitchLock::measure(std::span<const OctaveBands> channels, double lag) const noexcept {
    const double whole = std::ceil(lag);
    SincInterpolator::Taps storage;
    const auto taps = interpolator_.weights(whole - lag, storage);
    const int oldest = static_cast<int>(whole) + interpolator_.reach();

    BandMatch match;
    for (const OctaveBands& bands : channels) {
        alignas(64) DelayedBands earlier;
        const float* now = bands.newest() - delay_ * lanes;
        interpolate_bands(now - oldest * lanes, taps, earlier);
        add_band_match(now, earlier.data() + lanes, gain_, match);
    }
    return match;
}

float PitchLock::misfit() const noexcept {
    constexpr int broad = OctaveBands::broad;
    return 1 - 2 * mean_.xy[broad] / (mean_.xx[broad] + mean_.yy[broad] + silence);
}

double PitchLock::memory_ticks() const noexcept {
    return std::max(2 * period_, memory_seconds * sample_rate_) / tick_frames;
}

void PitchLock::remember(const BandMatch& tick) noexcept {
    const double memory = memory_ticks();
    if (age_ < memory) ++age_;
    const auto share = static_cast<float>(1 / std::min<double>(age_, memory));
    const auto follow_mean = [share](OctaveBands::Lanes& mean, const OctaveBands::Lanes& sum) {
        for (int b = 0; b < lanes; ++b) mean[b] += share * (sum[b] - mean[b]);
    };
    follow_mean(mean_.xx, tick.xx);
    follow_mean(mean_.yy, tick.yy);
    follow_mean(mean_.xy, tick.xy);
    follow_mean(mean_.ee, tick.ee);
    follow_mean(mean_.ed, tick.ed);
    follow_mean(mean_.dd, tick.dd);
    // A swell that is not allowed for would rock the period twice in each cycle.
    for (int b = 0; b < lanes; ++b) {
        const float growth = (mean_.xx[b] + silence) / (mean_.yy[b] + silence);
        gain_[b] = std::sqrt(std::min(std::max(growth, 0.25F), 4.0F));
    }
}

PitchLock::Reading PitchLock::weigh(const BandMatch& tick) const noexcept {
    OctaveBands::Lanes coherence;
    OctaveBands::Lanes vote;
    for (int b = 0; b < lanes; ++b) {
        const float scale = std::sqrt(mean_.xx[b] + silence) * std::sqrt(mean_.yy[b] + silence);
        coherence[b] = std::min(std::max(mean_.xy[b] / scale, 0.0F), 1.0F);
        // What a wrong period explains is not noise, or a lock that fell behind would give up.
        const float explained = mean_.ed[b] * (mean_.ed[b] / (mean_.dd[b] + silence));
        const float noise = mean_.ee[b] - explained + least_noise_[b] * (mean_.xx[b] + mean_.yy[b]);
        const float trust = std::max(0.0F, coherence[b] - chance_coherence);
        vote[b] = trust * trust * band_width_[b] / (noise + silence);
    }

    float step = 0;
    float curvature = silence;
    float mean_curvature = silence;
    float clarity = 0;
    for (int b = 0; b < OctaveBands::octaves; ++b) {
        // The noise in a band steepens its gradient, but says nothing of the period.
        const float share = vote[b] * coherence[b] * gain_[b];
        step -= vote[b] * tick.ed[b];
        curvature += share * tick.dd[b];
        mean_curvature += share * mean_.dd[b];
        clarity += share * mean_.dd[b] * coherence[b];
    }
    clarity /= mean_curvature;
    return {.error = step / curvature,
            .weight = clarity * clarity * curvature / mean_curvature,
            .precision = mean_curvature * period_ * period_ * period_};
}

void PitchLock::correct(const Reading& reading) noexcept {
    const double largest = 0.05 * period_;
    const double surprise = std::clamp(reading.error, -largest, largest);
    const double gain = reading.weight / (1 + reading.weight * period_variance_);
    period_ += gain * period_variance_ * surprise;
    slope_ += gain * covariance_ * surprise;
    slope_variance_ -= gain * covariance_ * covariance_;
    covariance_ -= gain * period_variance_ * covariance_;
    period_variance_ -= gain * period_variance_ * period_variance_;
}

// This is the lock's bandwidth in radians a tick, to the fourth power.
double PitchLock::slope_noise(double precision) noexcept {
    drift_ += (slope_ / period_ - tick_seconds_ * drift_) * (1 / drift_seconds);
    unrest_ += tick_seconds_ * (1 / unrest_seconds) * (drift_ * drift_ - unrest_);
    const double calm = tick_frames / (period_ + response_seconds * sample_rate_);
    const double haste = std::min(unrest_, most_unrest) * (1 / (calm_drift * calm_drift));
    // A clean, bright note can afford more.
    const double ease = precision > 0 ? std::sqrt(std::min(precision * (1 / 3e4), 400.0)) : 0;
    return calm * calm * calm * calm * (1 + haste * std::max(ease, 0.35));
}

void PitchLock::predict(double precision) noexcept {
    constexpr double steepest = 0.05 * tick_frames;
    const double persistence = 1 - tick_seconds_ * (1 / slope_seconds);
    period_ = std::clamp(period_ + slope_ + drawn(), shortest_period, longest_period_);
    slope_ = std::clamp(slope_ * persistence, -steepest, steepest);
    period_variance_ += 2 * covariance_ + slope_variance_;
    covariance_ = persistence * (covariance_ + slope_variance_);
    slope_variance_ = persistence * persistence * slope_variance_ + slope_noise(precision);

    // With nothing to hear, the doubt would grow until one stray tick could throw the lock.
    const double scale = period_variance_ > 4 ? 4 / period_variance_ : 1;
    period_variance_ *= scale;
    covariance_ *= scale;
    slope_variance_ *= scale;
}

}  // namespace teasel::dsp
