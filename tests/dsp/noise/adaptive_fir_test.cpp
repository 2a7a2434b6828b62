#include "dsp/noise/adaptive_fir.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/signals.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using test::level_db;
using test::Signal;

TEST_CASE("the adaptive filter makes new noise of the desired power") {
    const Signal white = test::white_noise(16000, 1, 1);
    const Signal desired = test::white_noise(16000, 0.01, 2);
    test::on_every_simd_target([&] {
        AdaptiveFir filter;
        Signal output(white.size());
        for (std::size_t n = 0; n < white.size(); n += tick_frames) {
            Tick input;
            Tick wanted;
            std::copy_n(&white[n], tick_frames, input.begin());
            std::copy_n(&desired[n], tick_frames, wanted.begin());
            std::ranges::copy(filter.process(input, wanted), &output[n]);
        }
        CHECK(std::abs(level_db(output) - level_db(desired)) < 1);
        CHECK(std::abs(level_db(test::mixed(output, desired)) -
                       level_db(test::mixed(output, desired, -1))) < 0.3);
    });
}

}  // namespace
}  // namespace teasel::dsp
