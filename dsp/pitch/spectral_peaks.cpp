#include "dsp/pitch/spectral_peaks.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

/// Noise alone reaches this in about one bin of a thousand.
constexpr float least_prominence = 10;
/// The window's sidelobes lie just below this share of the strongest peak.
constexpr float least_share = 3e-6F;
/// How many bins, at the window's own resolution, have one noise floor.
constexpr std::size_t floor_width = 48;

/// In noise, the median of the bins' powers over their lower quartile.
constexpr float median_to_quartile = 2.4F;

/// Whether more than a quarter of the bins are at most `level`.
bool quartile_is_under(std::span<const float> power, float level) noexcept {
    int count = 0;
    for (const float bin : power) count += bin <= level ? 1 : 0;
    return count > std::ssize(power) / 4;
}

/// The median that the bins would have if they were all noise, or 0 if that is above `limit`.
/// Partials may fill over half of them, so it is taken from the lowest quarter.
float noise_floor(std::span<const float> power, float limit) noexcept {
    return vectorised([=] {
        float quartile = limit / median_to_quartile;
        if (!quartile_is_under(power, quartile)) return 0.0F;
        // Counting runs on vectors, as sorting does not. This finds it to 0.01 dB, within 96 dB.
        for (const float step : {0x1p-16F, 0x1p-8F, 0x1p-4F, 0.25F, 0.5F, 0.7071F, 0.8409F, 0.917F,
                                 0.9576F, 0.9786F, 0.9892F, 0.9946F, 0.9973F})
            quartile *= quartile_is_under(power, step * quartile) ? step : 1;
        return median_to_quartile * quartile;
    });
}

}  // namespace

void PeakFinder::find_power(std::span<const std::span<const float>> channels) {
    const std::size_t frames = channels.front().size();
    if (window_.size() != frames) {
        window_.resize(frames);
        for (std::size_t n = 0; n < frames; ++n) {  // Blackman
            const double cosine = std::cos(2 * std::numbers::pi * (static_cast<double>(n) + 0.5) /
                                           static_cast<double>(frames));
            window_[n] = static_cast<float>(0.34 - 0.5 * cosine + 0.16 * cosine * cosine);
        }
    }
    const auto size = static_cast<int>(std::bit_ceil(frames * 3 / 2));
    if (!fft_ || 2 * fft_->bins() != size) fft_.emplace(size);

    power_.assign(fft_->bins(), least_power);
    for (const std::span<const float> channel : channels)
        fft_->add(channel.data(), window_, power_);
}

std::vector<Peak> PeakFinder::find(std::span<const std::span<const float>> channels) {
    const auto is_silent = [](std::span<const float> channel) {
        return std::ranges::all_of(channel, [](float sample) { return sample == 0; });
    };
    if (std::ranges::all_of(channels, is_silent)) return {};

    find_power(channels);
    const std::span<const float> power = power_;
    const std::size_t width =
        std::min(power.size(), floor_width * 2 * power.size() / window_.size());
    const float weakest = least_share * vectorised([=] { return highest(power); });

    std::vector<Peak> peaks;
    for (std::size_t bin = 1; bin + 1 < power.size(); ++bin) {
        if (power[bin] < greater(weakest, power[bin + 1]) || power[bin] <= power[bin - 1]) continue;
        const std::size_t first = std::min(bin - std::min(bin, width / 2), power.size() - width);
        const float floor = noise_floor(power.subspan(first, width), power[bin] / least_prominence);
        if (floor == 0) continue;

        // In decibels the top of the window's lobe is very nearly a parabola.
        const double below = std::log(power[bin - 1] / power[bin]);
        const double above = std::log(power[bin + 1] / power[bin]);
        const double offset = (below - above) / (2 * (below + above));
        peaks.push_back(
            {(static_cast<double>(bin) + offset) / static_cast<double>(2 * power.size()),
             power[bin] * std::exp((above - below) * offset / 4), power[bin] / floor});
    }
    return peaks;
}

std::span<const Peak> between(std::span<const Peak> peaks, double low, double high) noexcept {
    const auto first = std::ranges::lower_bound(peaks, low, {}, &Peak::frequency);
    return {first, std::ranges::upper_bound(first, peaks.end(), high, {}, &Peak::frequency)};
}

const Peak* strongest_between(std::span<const Peak> peaks, double low, double high) noexcept {
    const std::span<const Peak> within = between(peaks, low, high);
    return within.empty() ? nullptr : &*std::ranges::max_element(within, {}, &Peak::power);
}

}  // namespace teasel::dsp
