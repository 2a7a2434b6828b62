#include "dsp/fir.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

Tick random_tick(double rms, unsigned seed) {
    Tick tick;
    std::ranges::copy(white_noise(tick_frames, rms, seed), tick.begin());
    return tick;
}

TEST_CASE("add_correlation matches a plain sum on every target") {
    const Signal before = white_noise(13 * tick_frames, 1, 2);
    for (const std::size_t stride : {1, 8}) {
        for (const std::size_t count : {0, 1, 3, 4, 7, 8, 32, 33, 1001}) {
            INFO(count, " taps, stride ", stride);
            const Signal taps = white_noise(count, 1, 3);
            const Signal signal = white_noise(before.size() + count * stride, 1);
            Signal wanted(before.size());
            for (std::size_t n = 0; n < wanted.size(); ++n) {
                double sum = before[n];
                for (std::size_t i = 0; i < count; ++i)
                    sum += 1.0 * taps[i] * signal[n + i * stride];
                wanted[n] = static_cast<float>(sum);
            }
            on_every_simd_target([&] {
                Signal out = before;
                add_correlation(signal.data(), taps, out, stride);
                CHECK(error_db(out, wanted) < -120);
            });
        }
    }
}

TEST_CASE("add_convolution matches a plain sum on every target") {
    const Tick input = random_tick(1, 1);
    const Tick response = random_tick(1, 2);
    Tick wanted = random_tick(1, 3);
    for (int n = 0; n < tick_frames; ++n) {
        for (int m = 0; m <= n; ++m) wanted[n] += response[n - m] * input[m];
    }
    on_every_simd_target([&] {
        Tick out = random_tick(1, 3);
        add_convolution(input, response, out);
        CHECK(error_db(out, wanted) < -120);
    });
}

TEST_CASE("feed_back matches the plain recursion on every target, and stops at its count") {
    const Tick feedback = random_tick(0.3, 1);
    for (const int count : {1, 2, 15, tick_frames}) {
        CAPTURE(count);
        Tick wanted = random_tick(1, 2);
        for (int n = 0; n < count; ++n) {
            for (int lag = 1; lag <= n; ++lag) wanted[n] -= feedback[lag] * wanted[n - lag];
        }
        on_every_simd_target([&] {
            Tick values = random_tick(1, 2);
            feed_back(feedback, values.data(), count);
            CHECK(error_db(values, wanted) < -120);
        });
    }
}

}  // namespace
}  // namespace teasel::dsp
