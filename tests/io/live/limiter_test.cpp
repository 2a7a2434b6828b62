#include "io/live/limiter.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "tests/support/signals.h"

namespace teasel::test {
namespace {

constexpr double rate = 48000;

Signal limited(Signal signal) {
    const std::array channels{signal.data()};
    Limiter(rate).process(channels, signal.size());
    return signal;
}

}  // namespace

TEST_CASE("the limiter changes nothing up to full scale") {
    Signal signal = white_noise(4800, 0.1);
    signal[100] = 1;
    signal[200] = -1;
    CHECK((limited(signal) == signal));
}

TEST_CASE("the limiter turns a loud low note down without distorting it") {
    const Signal sine = harmonic_tone(rate, 2, 27.5, 1);
    const Signal output = limited(mixed(sine, sine, 99));
    CHECK(peak(output) == 1.0F);
    const auto settled = between(output, rate, 0.5, 2);
    CHECK(band_db(settled, rate, 45, 20000) - level_db(settled) < -80);
}

TEST_CASE("the limiter lets no bad sample through, and is exact again within a second") {
    using Float = std::numeric_limits<float>;
    const Signal clean = white_noise(96000, 0.1);
    for (const float bad : {Float::quiet_NaN(), -Float::infinity(), Float::max(), -1.001F}) {
        Signal signal = clean;
        signal[1000] = bad;
        const Signal output = limited(signal);
        CAPTURE(bad);
        CHECK(std::ranges::all_of(output, [](float sample) { return std::abs(sample) <= 1; }));
        CHECK(std::equal(clean.begin(), clean.begin() + 1000, output.begin()));
        CHECK(std::equal(clean.begin() + 49000, clean.end(), output.begin() + 49000));
    }
}

TEST_CASE("the limiter keeps the balance between channels") {
    std::array left{0.5F, 4.0F};
    std::array right{0.5F, -1.0F};
    const std::array channels{left.data(), right.data()};
    CHECK(Limiter(rate).process(channels, 2));
    CHECK((left == std::array{0.5F, 1.0F}));
    CHECK((right == std::array{0.5F, -0.25F}));
}

}  // namespace teasel::test
