#include "dsp/peaks/minimum_phase.h"

#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

namespace teasel::test {
namespace {

TEST_CASE("the cuts of a known minimum-phase filter give back its taps") {
    constexpr int size = 1024;
    // A pair of zeros inside the unit circle: a notch of 26 dB.
    const std::vector<double> known{1, -2 * 0.95 * std::cos(0.5), 0.95 * 0.95};
    std::vector<float> cut;
    for (int bin = 0; bin < size / 2; ++bin) {
        const auto delay = std::polar(1.0, -2 * std::numbers::pi * (bin + 0.5) / size);
        const double gain = std::abs(known[0] + delay * (known[1] + delay * known[2]));
        cut.push_back(static_cast<float>(-20 * std::log10(gain)));
    }

    dsp::MinimumPhase design(size);
    const auto taps = design.taps_for(cut);
    REQUIRE(taps.size() == size / 2);
    for (std::size_t n = 0; n < taps.size(); ++n)
        CHECK(std::abs(taps[n] - (n < known.size() ? known[n] : 0)) < 1e-4);
}

}  // namespace
}  // namespace teasel::test
