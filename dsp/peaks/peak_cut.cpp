#include "dsp/peaks/peak_cut.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "dsp/decibels.h"
#include "dsp/fir.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

/// A synthetic tone has no floor, and would ask for a cut without end.
constexpr float deepest_cut = 60;
/// As a multiple of that of noise: the contrast from which the whole cut is made.
constexpr float full_contrast = 1.6F;

constexpr int group = 4;

}  // namespace

PeakCut::Smoother::Smoother(int bins, double reach) : means_(bins / group + tick_frames) {
    const double groups = reach / group;
    const int half = static_cast<int>(groups);
    double total = 0;
    for (int n = -half; n <= half; ++n) total += group * (groups - std::abs(n));
    for (int n = -half; n <= half; ++n)
        kernel_.push_back(static_cast<float>((groups - std::abs(n)) / total));
    sums_.resize(means_.size() + kernel_.size());
}

void PeakCut::Smoother::smooth(std::span<const float> values, std::span<float> out) noexcept {
    // The means begin one group before the first.
    const auto margin = std::ssize(kernel_) / 2 + 1;
    const auto groups = std::ssize(values) / group;
    float* const sums = &sums_[margin];
    vectorised([=, bins = values.data()] {
        for (std::ptrdiff_t n = 0; n < groups; ++n)
            sums[n] = (bins[4 * n] + bins[4 * n + 1]) + (bins[4 * n + 2] + bins[4 * n + 3]);
    });
    // A real signal's spectrum is its own mirror image at both ends.
    for (int n = 0; n < margin; ++n) {
        sums[-1 - n] = sums[n];
        sums[groups + n] = sums[groups - 1 - n];
    }
    std::ranges::fill(means_, 0);
    add_correlation(sums_.data(), kernel_, means_);
    vectorised([=, bins = out.data(), means = &means_[1]] {
        for (std::ptrdiff_t n = 0; n < groups; ++n) {
            const float below = means[n - 1] - means[n];
            const float above = means[n + 1] - means[n];
            bins[4 * n] = means[n] + 0.375F * below;
            bins[4 * n + 1] = means[n] + 0.125F * below;
            bins[4 * n + 2] = means[n] + 0.125F * above;
            bins[4 * n + 3] = means[n] + 0.375F * above;
        }
    });
}

PeakCut::PeakCut(int bins, double bin_hz, const PeakScale& scale)
    : noise_contrast_(scale.noise_contrast),
      floor_bins_(static_cast<int>(std::lround(scale.floor_hz / bin_hz))),
      floor_(bins, scale.floor_hz / bin_hz),
      contrast_(bins, scale.contrast_hz / bin_hz),
      smoothed_(bins) {}

void PeakCut::find_prominence(std::span<const float> power, std::span<float> prominence) noexcept {
    vectorised([=] {
        for (std::size_t k = 0; k < power.size(); ++k) prominence[k] = decibels_of(power[k]);
    });
    floor_.smooth(prominence, smoothed_);
    // Rumble stands above the floor too, but unlike a partial it has no foot on its low side.
    float foot = prominence[0];
    for (int k = 0; k < floor_bins_; ++k) {
        foot = std::min(foot, prominence[k]);
        smoothed_[k] = std::max(smoothed_[k], foot);
    }
    vectorised([=, floor = smoothed_.data()] {
        for (std::size_t k = 0; k < power.size(); ++k) prominence[k] -= floor[k];
    });
}

void PeakCut::find_cut(std::span<const float> prominence, const CutRule& rule,
                       std::span<float> cut) noexcept {
    vectorised([=, squares = smoothed_.data()] {
        for (std::size_t k = 0; k < cut.size(); ++k) {
            const float height = greater(prominence[k], 0);
            squares[k] = height * height;
        }
    });
    contrast_.smooth(smoothed_, smoothed_);
    vectorised([=, least = noise_contrast_, mean_squares = smoothed_.data()] {
        for (std::size_t k = 0; k < cut.size(); ++k) {
            const float excess = greater(prominence[k] - rule.threshold, 0);
            const float whole = rule.slope * excess * excess / (excess + rule.knee);
            cut[k] = lesser(whole, deepest_cut) *
                     rising(std::sqrt(mean_squares[k]), least, full_contrast * least);
        }
    });
}

}  // namespace teasel::dsp
