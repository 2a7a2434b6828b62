#include "dsp/noise/comb_fit.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "dsp/noise/autocorrelation.h"
#include "tests/support/instrument.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using test::Signal;

constexpr double rate = 22050;

Signal combed_noise(Comb comb, unsigned seed) {
    Signal noise =
        test::white_noise(static_cast<std::size_t>(rate) / tick_frames * tick_frames, 1, seed);
    FeedbackComb filter(comb.period);
    for (std::size_t n = 0; n < noise.size(); n += tick_frames) {
        Tick tick;
        std::copy_n(&noise[n], tick_frames, tick.begin());
        std::ranges::copy(filter.process(tick, comb), &noise[n]);
    }
    return noise;
}

// Six formants and a slope: order 13.
Signal tuned_noise(Comb comb, unsigned seed) {
    Signal noise = combed_noise(comb, seed);
    for (const double hz : {700, 1900, 3400, 5200, 7100, 9300}) {
        const double a1 = -2 * 0.9 * std::cos(2 * std::numbers::pi * hz / rate);
        for (std::size_t n = 2; n < noise.size(); ++n)
            noise[n] -= a1 * noise[n - 1] + 0.81 * noise[n - 2];
    }
    for (std::size_t n = 1; n < noise.size(); ++n) noise[n] += 0.5F * noise[n - 1];
    return noise;
}

Comb comb_of_order_55(Signal noise) {
    constexpr std::size_t frame = 32768;
    noise = test::shaped(noise, rate, test::envelope(0, 0.99, 0.05, 0.05));
    noise.insert(noise.begin(), (frame - noise.size()) / 2, 0);
    noise.resize(frame);
    Autocorrelation autocorrelation(frame, 55);
    autocorrelation.add(noise);
    return comb_in(levinson(autocorrelation.normalised()).denominator, 13);
}

TEST_CASE("order 55 finds L = 42 and g = -0.5 in a second of noise") {
    int found = 0;
    for (unsigned seed = 1; seed <= 20; ++seed) {
        const Comb comb = comb_of_order_55(tuned_noise({42, -0.5}, seed));
        found += std::lround(comb.period) == 42 && std::abs(comb.gain + 0.5) < 0.05;
    }
    CHECK(found >= 19);
}

TEST_CASE("the polynomial shows a period that lies between two frames") {
    CHECK(std::abs(comb_of_order_55(combed_noise({35.4, -0.5}, 1)).period - 35.4) < 0.2);
}

TEST_CASE("least squares finds the gain of a long fractional comb, of either sign") {
    constexpr std::size_t frame = 16384;
    for (const Comb comb : {Comb{400.5, -0.5}, {400.5, 0.5}, {63.3, -0.7}, {200, 0}}) {
        CAPTURE(comb.period);
        const Signal noise = tuned_noise(comb, 1);
        Autocorrelation autocorrelation(frame, 14);
        autocorrelation.add(std::span(noise).last(frame));
        CombFit fit(frame, std::vector<double>(15, 1));
        CHECK(std::abs(fit.comb_at(comb.period, autocorrelation.power(), 14).gain - comb.gain) <
              0.07);
    }
}

TEST_CASE("the comb echoes at its period, even one shorter than a tick") {
    test::on_every_simd_target([] {
        for (const int period : {9, 12, 23, 24, 40}) {
            CAPTURE(period);
            FeedbackComb comb(100);
            for (int start = 0; start < 96; start += tick_frames) {
                const Tick output = comb.process({start == 0 ? 1.0F : 0.0F}, {1.0 * period, -0.6});
                for (int n = start; const float sample : output) {
                    const int echoes = n / period;
                    REQUIRE(std::abs(sample -
                                     (n++ % period == 0 ? 0.8 * std::pow(0.6, echoes) : 0)) < 1e-3);
                }
            }
        }
    });
}

}  // namespace
}  // namespace teasel::dsp
