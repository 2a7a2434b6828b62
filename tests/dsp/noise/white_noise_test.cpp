#include "dsp/noise/white_noise.h"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/signals.h"

namespace teasel::dsp {
namespace {

test::Signal noise_from(std::uint32_t seed) {
    WhiteNoise source(seed);
    test::Signal noise(1U << 17U);
    for (std::size_t n = 0; n < noise.size(); n += WhiteNoise::block_size) {
        source.fill(std::span(noise).subspan(n).first<WhiteNoise::block_size>());
    }
    return noise;
}

TEST_CASE("white noise is flat with a power of 1, and seeds are unrelated") {
    const test::Signal noise = noise_from(0);
    CHECK(std::abs(test::level_db(noise)) < 0.05);
    for (int hz = 0; hz < 10; ++hz) {
        CHECK(std::abs(test::band_db(noise, 20, hz, hz + 1) + 10) < 0.3);
    }
    CHECK(std::abs(test::level_db(test::mixed(noise, noise_from(1))) - 3.01) < 0.05);
}

}  // namespace
}  // namespace teasel::dsp
