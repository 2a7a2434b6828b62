#include "dsp/pitch_lock.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/fir.h"
#include "dsp/tune.h"

namespace teasel::dsp {
namespace {

constexpr int lanes = OctaveBands::lanes;
constexpr float silence = 1e-30F;
/// The interpolator reads this far past the lag, so a shorter period is measured over several.
constexpr double shortest_lag = 10;
constexpr double shortest_period = 2;

}  // namespace

PitchLock::PitchLock(double sample_rate, double longest_period)
    : sample_rate_(sample_rate), longest_period_(longest_period) {
    for (int octave = 0; octave < OctaveBands::octaves; ++octave) {
        const double cycles_per_frame = OctaveBands::centre_hz(octave) / sample_rate;
        bandwidth_[octave] = cycles_per_frame < 0.25 ? static_cast<float>(0.02*std::pow(cycles_per_frame/0.02, TUNE(LBW,1))) : 0;
        delay_ticks_[octave] =
            static_cast<float>(OctaveBands::delay_cycles / cycles_per_frame / tick_frames);
        // Near Nyquist the interpolator errs, however clean the sound.
        least_noise_[octave] = static_cast<float>(TUNE(LN0, 3e-3) + TUNE(LN1, 1) * std::pow(cycles_per_frame, 4));
    }
}

int PitchLock::depth(double longest_period) noexcept {
    return static_cast<int>(longest_period) + 2 * tick_frames;
}

void PitchLock::start(double period) noexcept {
    age_ = 0;
    gain_.fill(1);
    period_ = std::clamp(period, shortest_period, longest_period_);
    slope_ = 0;
    drift_ = 0;
    unrest_ = TUNE(LU0, 0.05);
    period_variance_ = TUNE(PV0, 1);
    covariance_ = 0;
    slope_variance_ = 0;
}

void PitchLock::follow(std::span<const OctaveBands> channels) noexcept {
    const double periods = std::ceil(shortest_lag / period_);
    const BandMatch tick = measure(channels, periods * period_);
    remember(tick);
    Reading reading = weigh(tick);
    reading.error /= periods;
    noise_ = reading.noise;
    correct(reading);
    predict();
}

BandMatch PitchLock::measure(std::span<const OctaveBands> channels, double lag) const noexcept {
    const double whole = std::ceil(lag);
    SincInterpolator::Taps storage;
    const auto taps = interpolator_.weights(whole - lag, storage);
    const int oldest = static_cast<int>(whole) + interpolator_.reach();

    BandMatch match;
    for (const OctaveBands& bands : channels) {
        std::array<float, (tick_frames + 2) * lanes> earlier{};
        add_correlation(bands.newest() - oldest * lanes, taps, earlier, lanes);
        add_band_match(bands.newest(), earlier.data() + lanes, gain_, match);
    }
    return match;
}

float PitchLock::misfit() const noexcept {
    constexpr int broad = OctaveBands::broad;
    return 1 - 2 * mean_.xy[broad] / (mean_.xx[broad] + mean_.yy[broad] + silence);
}

double PitchLock::memory_ticks() const noexcept {
    return std::max(TUNE(LMP, 2) * period_, TUNE(LMS, 0.025) * sample_rate_) / tick_frames;
}

void PitchLock::remember(const BandMatch& tick) noexcept {
    const double memory = memory_ticks();
    if (age_ < memory) ++age_;
    const auto share = static_cast<float>(1 / std::min<double>(age_, memory));
    for (const auto sum : {&BandMatch::xx, &BandMatch::yy, &BandMatch::xy, &BandMatch::ee,
                           &BandMatch::ed, &BandMatch::dd}) {
        for (int b = 0; b < lanes; ++b) (mean_.*sum)[b] += share * ((tick.*sum)[b] - (mean_.*sum)[b]);
    }
    for (int b = 0; b < lanes; ++b) {
        gain_[b] = std::clamp(std::sqrt((mean_.xx[b] + silence) / (mean_.yy[b] + silence)), 0.5F, 2.0F);
    }
}

PitchLock::Reading PitchLock::weigh(const BandMatch& tick) const noexcept {
    float step = 0;
    float curvature = silence;
    float mean_curvature = silence;
    float delay = 0;
    float clarity = 0;
    for (int b = 0; b < OctaveBands::octaves; ++b) {
        const float scale = std::sqrt(mean_.xx[b] + silence) * std::sqrt(mean_.yy[b] + silence);
        const float coherence = std::clamp(mean_.xy[b] / scale, 0.0F, 1.0F);
        const float explained = mean_.ed[b] * (mean_.ed[b] / (mean_.dd[b] + silence));
        const float noise = mean_.ee[b] - explained + least_noise_[b] * (mean_.xx[b] + mean_.yy[b]) + silence;
        const float trust = std::max(0.0F, coherence - TUNEF(LC0, 0.15));
        const float vote = trust * trust * bandwidth_[b] / noise;
        // The noise in a band steepens its gradient, but says nothing of the period.
        const float share = vote * coherence * gain_[b];
        step -= vote * tick.ed[b];
        curvature += share * tick.dd[b];
        mean_curvature += share * mean_.dd[b];
        delay += share * mean_.dd[b] * delay_ticks_[b];
        clarity += share * mean_.dd[b] * coherence;
    }
    clarity /= mean_curvature;
    return {.error = step / curvature,
            .weight = clarity * clarity * curvature / mean_curvature,
            .delay = TUNE(LD, 1) * delay / mean_curvature,
            .noise = 1 / (mean_curvature * period_ * period_ * period_)};
}

void PitchLock::correct(const Reading& reading) noexcept {
    const double largest = TUNE(LCL, 0.03) * period_;
    const double surprise = std::clamp(reading.error + slope_ * reading.delay, -largest, largest);
    const double with_period = period_variance_ - reading.delay * covariance_;
    const double with_slope = covariance_ - reading.delay * slope_variance_;
    const double gain =
        reading.weight / (1 + reading.weight * (with_period - reading.delay * with_slope));
    period_ += gain * with_period * surprise;
    slope_ += gain * with_slope * surprise;
    period_variance_ -= gain * with_period * with_period;
    covariance_ -= gain * with_period * with_slope;
    slope_variance_ -= gain * with_slope * with_slope;
}

void PitchLock::predict() noexcept {
    const double response = std::pow(std::clamp(noise_ / 1e-6, 1e-3, 1e3), TUNE(LE, 0.05)) * (TUNE(LTP, 1) * period_ + TUNE(LTS, 0.006) * sample_rate_);
    const double tick_seconds = tick_frames / sample_rate_;
    drift_ += tick_seconds / TUNE(LDS, 0.02) * (slope_ / (period_ * tick_seconds) - drift_);
    unrest_ += tick_seconds / TUNE(LUS, 0.1) * (drift_ * drift_ - unrest_);
    const double rate = tick_frames / response * std::pow(1 + std::min(TUNE(LUM, 30), unrest_ / (TUNE(LU, 0.05) * TUNE(LU, 0.05))), 0.25);
    const double persistence = 1 - tick_frames / (TUNE(LPS, 0.03) * sample_rate_);
    period_ = std::clamp(period_ + slope_, shortest_period, longest_period_);
    const double steepest = 0.05 * tick_frames;
    slope_ = std::clamp(slope_ * persistence, -steepest, steepest);
    period_variance_ += 2 * covariance_ + slope_variance_ + TUNE(LQ, 0) * rate * rate;
    covariance_ = persistence * (covariance_ + slope_variance_);
    slope_variance_ = persistence * persistence * slope_variance_ + rate * rate * rate * rate;
    // With nothing to hear, the doubt would grow until one stray tick could throw the lock.
    if (period_variance_ > 4) {
        const double scale = 4 / period_variance_;
        period_variance_ *= scale;
        covariance_ *= scale;
        slope_variance_ *= scale;
    }
}

}  // namespace teasel::dsp
