#include "dsp/partials/harmonics.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

Resonators::Values random_values(int count, unsigned seed) {
    Resonators::Values values{};
    std::ranges::copy(white_noise(count, 1, seed), values.begin());
    return values;
}

Resonators random_bank(int count, double period) {
    Resonators bank{.count = count,
                    .drive = random_values(count, 1),
                    .real = random_values(count, 2),
                    .imaginary = random_values(count, 3)};
    for (int k = 0; k < count; ++k) {
        bank.cosine[k] = static_cast<float>(std::cos(2 * std::numbers::pi * (k + 1) / period));
        bank.sine[k] = static_cast<float>(std::sin(2 * std::numbers::pi * (k + 1) / period));
    }
    return bank;
}

TEST_CASE("shared harmonics drive and sum a bank as its own angles would, on every target") {
    const Resonators::Values weights = random_values(Resonators::capacity, 4);
    Tick input;
    std::ranges::copy(white_noise(tick_frames, 1, 5), input.begin());
    for (const double period : {4.5, 37.3, 367.1, 1745.5}) {
        CAPTURE(period);
        on_every_simd_target([&] {
            Harmonics harmonics;
            harmonics.tune(period, Resonators::capacity);
            Resonators wanted = random_bank(harmonics.count(), period);
            Resonators bank = wanted;
            Harmonics::Amplitudes middle;
            harmonics.turn_to_middle(bank, middle);
            CHECK(error_db(harmonics.ringing_of(bank, middle, weights),
                           ringing_of(wanted, weights)) < -80);
            CHECK(error_db(harmonics.response_of(bank, weights), response_of(wanted, weights)) <
                  -80);

            harmonics.excite(bank, middle, input);
            excite(wanted, input);
            CHECK(error_db(bank.real, wanted.real) < -80);
            CHECK(error_db(bank.imaginary, wanted.imaginary) < -80);
        });
    }
}

TEST_CASE("harmonics follow a move of a cent at once, and the least within four ticks") {
    Harmonics harmonics;
    harmonics.tune(200, 64);
    harmonics.tune(200.12, 64);
    CHECK(harmonics.period() == 200.12);
    for (int tick = 0; tick < 4; ++tick) harmonics.tune(200.1201, 64);
    CHECK(harmonics.period() == 200.1201);
}

}  // namespace
}  // namespace teasel::dsp
