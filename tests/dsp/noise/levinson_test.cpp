#include "dsp/noise/levinson.h"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

TEST_CASE("Levinson solves the normal equations on every target") {
    // Two resonances and a white floor, which no finite order fits exactly.
    std::vector<double> lags(200);
    for (double k = 0; double& lag : lags) {
        lag = std::pow(0.99, k) * std::cos(0.1 * k) + std::pow(0.9, k) * std::cos(2 * k);
        ++k;
    }
    lags[0] += 0.01;

    test::on_every_simd_target([&] {
        for (const int order : {0, 1, 7, 8, 9, 199}) {
            const AllPoleModel model = levinson(std::span(lags).first(order + 1));
            REQUIRE(std::ssize(model.denominator) == order + 1);
            for (int row = 0; row <= order; ++row) {
                double sum = 0;
                for (int k = 0; k <= order; ++k) {
                    sum += model.denominator[k] * lags[std::abs(row - k)];
                }
                REQUIRE(std::abs(sum - (row == 0 ? model.gain * model.gain : 0)) < 1e-12);
            }
        }
    });
}

TEST_CASE("Levinson stops before a lag that would make the filter unstable") {
    CHECK(levinson(std::vector{1.0, 0.5, 2.0}).denominator == std::vector{1.0, -0.5, 0.0});
    CHECK(levinson(std::vector{1.0, 1.0}).denominator == std::vector{1.0, 0.0});
    CHECK(levinson(std::vector{0.0, 0.0}).gain == 0);
}

}  // namespace
}  // namespace teasel::dsp
