#include "dsp/noise/autocorrelation.h"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/signals.h"

namespace teasel::dsp {
namespace {

constexpr std::size_t frame_size = 2048;

test::Signal sine(double radians, double amplitude, std::size_t size = frame_size) {
    test::Signal signal(size);
    for (double n = 0; float& x : signal)
        x = static_cast<float>(amplitude * std::sin(radians * n++));
    return signal;
}

TEST_CASE("the autocorrelation of a sine is a cosine, from a full frame or a short one") {
    for (const std::size_t size : {frame_size, frame_size / 4}) {
        Autocorrelation autocorrelation(frame_size, 16);
        REQUIRE(autocorrelation.add(sine(0.3, 1e-6, size)));
        const auto lags = autocorrelation.normalised();
        REQUIRE(lags.size() == 17);
        for (double lag = 0; const double value : lags) {
            CHECK(std::abs(value - std::cos(0.3 * lag++)) < 0.02);
        }
    }
}

TEST_CASE("a loud frame does not outweigh the quiet one after it") {
    Autocorrelation autocorrelation(frame_size, 1);
    autocorrelation.add(sine(0.1, 1));
    autocorrelation.add(sine(3.0, 0.001));
    CHECK(std::abs(autocorrelation.normalised()[1] - (std::cos(0.1) + std::cos(3.0)) / 2) < 0.01);
}

TEST_CASE("silence and NaN add nothing to an autocorrelation") {
    Autocorrelation autocorrelation(frame_size, 1);
    CHECK_FALSE(autocorrelation.add(sine(1, 0)));
    CHECK_FALSE(autocorrelation.add(sine(1, std::nan(""))));
    CHECK(autocorrelation.normalised().empty());
}

}  // namespace
}  // namespace teasel::dsp
