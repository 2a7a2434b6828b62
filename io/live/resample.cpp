#include "io/live/resample.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace teasel {
namespace {

constexpr int zero_crossings = 32;  // On each side.
constexpr int steps_per_crossing = 1024;
constexpr double kaiser_beta = 9;
constexpr double passband = 0.94;  // Of the lower Nyquist frequency, at -6 dB.

/// One side of a windowed sinc, with zeros after it for the last read.
std::vector<double> sinc_table() {
    constexpr int steps = zero_crossings * steps_per_crossing;
    std::vector<double> table(steps + 2);
    table[0] = 1;
    const double window_peak = std::cyl_bessel_i(0.0, kaiser_beta);
    for (int step = 1; step < steps; ++step) {
        const double angle = std::numbers::pi * step / steps_per_crossing;
        const double edge = static_cast<double>(step) / steps;
        const double window = std::cyl_bessel_i(0.0, kaiser_beta * std::sqrt(1 - edge * edge));
        table[static_cast<std::size_t>(step)] = std::sin(angle) / angle * window / window_peak;
    }
    return table;
}

}  // namespace

std::vector<float> resample_loop(std::span<const float> loop, double ratio) {
    if (loop.empty()) return {};
    const std::vector<double> sinc = sinc_table();
    const double cutoff = passband * std::min(1.0, ratio);
    const double reach = zero_crossings / cutoff;
    const auto size = std::ssize(loop);

    const long length = std::max(1L, std::lround(static_cast<double>(size) * ratio));
    std::vector<float> result(static_cast<std::size_t>(length));
    for (std::size_t n = 0; n < result.size(); ++n) {
        const double centre = static_cast<double>(n) / ratio;
        const auto first = static_cast<std::ptrdiff_t>(std::ceil(centre - reach));
        auto source = static_cast<std::size_t>((first % size + size) % size);
        double sum = 0;
        for (auto tap = first; static_cast<double>(tap) < centre + reach; ++tap) {
            const double step =
                std::abs(static_cast<double>(tap) - centre) * cutoff * steps_per_crossing;
            const auto whole = static_cast<std::size_t>(step);
            const double fraction = step - static_cast<double>(whole);
            sum += loop[source] * (sinc[whole] + fraction * (sinc[whole + 1] - sinc[whole]));
            if (++source == loop.size()) source = 0;
        }
        result[n] = static_cast<float>(sum * cutoff);
    }
    return result;
}

}  // namespace teasel
