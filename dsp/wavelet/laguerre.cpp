#include "dsp/wavelet/laguerre.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace teasel::dsp {

using std::numbers::pi;

double warped_frequency(double radians, double warp) noexcept {
    return radians + 2 * std::atan2(warp * std::sin(radians), 1 - warp * std::cos(radians));
}

// The slowest frequency arrives at `stretch` times the length, and its front is as wide as a cube
// root.
std::size_t laguerre_terms(std::size_t size, double warp) noexcept {
    const double stretch = (1 + std::abs(warp)) / (1 - std::abs(warp));
    const auto length = static_cast<double>(size);
    return static_cast<std::size_t>(stretch * (length + 5 * std::cbrt(length) + 8));
}

Laguerre::Laguerre(std::size_t size, std::size_t terms, double warp)
    : terms_(terms),
      input_(2 * quick_size(size + reach)),
      output_(2 * quick_size(std::max(terms, laguerre_terms(size, warp)) / 2 + 1)),
      spectrum_(input_.bins().size() + 2 * reach) {
    // In bins squared. It balances the error of cutting the kernel short against its aliasing.
    constexpr double variance = reach / (1.5 * pi);
    const double bin = 2 * pi / static_cast<double>(input_.samples().size());
    const double middle = std::floor(static_cast<double>(size) / 2);
    for (std::size_t n = 0; n < size; ++n) {
        const double phase = bin * (static_cast<double>(n) - middle);
        emphasis_.push_back(std::exp(variance * phase * phase / 2));
    }

    const auto outputs = static_cast<double>(output_.samples().size());
    const double gain = std::sqrt((1 - warp * warp) / (2 * pi * variance)) / outputs;
    for (std::size_t k = 0; k < output_.bins().size(); ++k) {
        const double warped = 2 * pi * static_cast<double>(k) / outputs;
        const double source = std::clamp(warped_frequency(warped, -warp), 0.0, pi);
        const double below = std::floor(source / bin);
        Reading& reading = readings_.emplace_back();
        reading.first = static_cast<std::size_t>(below) + 1;
        reading.turn = std::polar(gain, -source * middle) / (1.0 + warp * std::polar(1.0, -warped));
        for (std::ptrdiff_t tap = 0; tap < 2 * reach; ++tap) {
            const double distance = below + static_cast<double>(tap + 1 - reach) - source / bin;
            reading.weights[tap] = std::exp(-distance * distance / (2 * variance));
        }
    }
}

Series Laguerre::transform(std::span<const double> samples) {
    const std::span<double> centred = input_.samples();
    std::ranges::fill(centred, 0);
    const std::size_t middle = samples.size() / 2;
    for (std::size_t n = 0; n < samples.size(); ++n) {
        centred[n < middle ? centred.size() + n - middle : n - middle] = emphasis_[n] * samples[n];
    }
    input_.forward();

    const auto bins = input_.bins();
    std::ranges::copy(bins, spectrum_.begin() + reach);
    for (std::ptrdiff_t j = 1; j <= reach; ++j) {
        spectrum_[reach - j] = std::conj(bins[j]);
        spectrum_[reach + bins.size() - 1 + j] = std::conj(bins[bins.size() - 1 - j]);
    }
    std::ranges::transform(readings_, output_.bins().begin(), [this](const Reading& reading) {
        return reading.turn * std::transform_reduce(reading.weights.begin(), reading.weights.end(),
                                                    &spectrum_[reading.first],
                                                    std::complex<double>());
    });
    output_.inverse();
    const auto terms = output_.samples().first(terms_);
    return {terms.begin(), terms.end()};
}

}  // namespace teasel::dsp
