#include "dsp/partials/partial_bank.h"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/dsp/ticks.h"
#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

constexpr double rate = 48000;

Signal extracted(const Signal& input, const Curve& hz, int number) {
    Harmonics harmonics;
    PartialBank bank;
    dsp::Resonators::Values only{};
    only[number - 1] = 1;
    return by_ticks(input, [&](const Tick& tick, std::size_t frame) {
        harmonics.tune(rate / hz((static_cast<double>(frame) + tick_frames / 2.0) / rate), 128);
        bank.tune(harmonics, 128);
        bank.analyse(tick);
        const Tick partial = bank.sum(only);
        bank.advance();
        return partial;
    });
}

// Equal partials, so that the limits mean the same for each.
Signal equal_partials(const Curve& hz, int first, int last) {
    return synthesise({.hz = hz, .top_hz = 19000, .timbre = [=](int k, double) {
                           return k >= first && k <= last ? 0.01 : 0;
                       }});
}

double settled_error_db(const Signal& actual, const Signal& wanted) {
    return error_db(between(actual, rate, 0.3, 0.5), between(wanted, rate, 0.3, 0.5));
}

TEST_CASE("the partial bank extracts single partials out of 128, on every target") {
    const Curve hz = constant(130.8);
    const Signal tone = equal_partials(hz, 1, 128);
    for (const int number : {1, 2, 16, 17, 64, 127, 128}) {
        CAPTURE(number);
        const Signal wanted = equal_partials(hz, number, number);
        on_every_simd_target(
            [&] { CHECK(settled_error_db(extracted(tone, hz, number), wanted) < -55); });
    }
}

TEST_CASE("the partial bank follows a vibrato") {
    const Curve hz = vibrato(261.6, 50);
    const Signal tone = equal_partials(hz, 1, 30);
    for (const int number : {1, 5, 20}) {
        CAPTURE(number);
        CHECK(settled_error_db(extracted(tone, hz, number), equal_partials(hz, number, number)) <
              -35);
    }
}

TEST_CASE("the partial bank has no partial above Nyquist") {
    Harmonics harmonics;
    PartialBank bank;
    harmonics.tune(rate / 4186, 128);
    bank.tune(harmonics, 128);
    CHECK(bank.count() == 5);
    harmonics.tune(rate / 27.5, 256);
    bank.tune(harmonics, 128);
    CHECK(bank.count() == 128);
}

TEST_CASE("the partial bank dies away after a note, even while partials cross Nyquist") {
    const Curve hz = vibrato(440, 200, 9);
    const Signal burst = shaped(white_noise(48000, 0.1), rate, envelope(0, 0.3, 0.001, 0.001));
    const Signal partial = extracted(burst, hz, 3);
    CHECK(level_db(between(partial, rate, 0.1, 0.3)) > -45);
    CHECK(level_db(between(partial, rate, 0.9, 1)) < -140);
}

}  // namespace
}  // namespace teasel::dsp
