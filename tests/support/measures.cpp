#include "tests/support/measures.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <limits>
#include <numbers>
#include <vector>

namespace teasel::test {
namespace {

enum class Pass { low, high };

Signal butterworth(std::span<const float> signal, double cycles_per_frame, Pass pass) {
    constexpr int sections = 6;
    const double g = std::tan(std::numbers::pi * cycles_per_frame);
    std::vector<double> samples(signal.begin(), signal.end());
    for (int section = 0; section < sections; ++section) {
        const double damping = 2 * std::sin(std::numbers::pi * (section + 0.5) / (2 * sections));
        const double scale = 1 / (1 + g * (g + damping));
        double band_state = 0;
        double low_state = 0;
        for (double& sample : samples) {
            const double high = scale * (sample - (damping + g) * band_state - low_state);
            const double band = g * high + band_state;
            const double low = g * band + low_state;
            band_state = g * high + band;
            low_state = g * band + low;
            sample = pass == Pass::high ? high : low;
        }
    }
    return {samples.begin(), samples.end()};
}

}  // namespace

double error_db(std::span<const float> actual, std::span<const float> wanted) {
    return level_db(mixed(actual, wanted, -1)) - level_db(wanted);
}

float largest_difference(std::span<const float> a, std::span<const float> b) {
    const Signal difference = mixed(a, b, -1);
    const bool finite = std::ranges::all_of(difference, [](float x) { return std::isfinite(x); });
    return finite && a.size() == b.size() ? peak(difference)
                                          : std::numeric_limits<float>::infinity();
}

bool same_bits(std::span<const float> a, std::span<const float> b) {
    return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

double peak_db(std::span<const float> signal) {
    return 20 * std::log10(peak(signal) + 1e-15);
}

Signal highpassed(std::span<const float> signal, double rate, double hz) {
    return butterworth(signal, hz / rate, Pass::high);
}

Signal lowpassed(std::span<const float> signal, double rate, double hz) {
    return butterworth(signal, hz / rate, Pass::low);
}

}  // namespace teasel::test
