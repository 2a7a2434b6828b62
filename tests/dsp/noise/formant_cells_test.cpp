#include "dsp/noise/formant_cells.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numeric>
#include <vector>

namespace teasel::dsp {
namespace {

TEST_CASE("the cells of a polynomial are the same filter as the polynomial, at unit power") {
    // Real poles, poles at 0, and formants from broad to sharp.
    std::vector<PolePair> made{{-1.49, 0.495}, {0.6, -0.27}, {0, 0}};
    for (int n = 1; n <= 13; ++n) {
        const double radius = 0.999 - 0.015 * n;
        made.push_back({-2 * radius * std::cos(0.23 * n), radius * radius});
    }
    std::vector<double> polynomial(2 * made.size() + 1);
    polynomial[0] = 1;
    for (const PolePair pair : made) {
        for (std::size_t n = polynomial.size() - 1; n > 0; --n) {
            polynomial[n] +=
                pair.a1 * polynomial[n - 1] + (n > 1 ? pair.a2 * polynomial[n - 2] : 0);
        }
    }
    std::vector<double> response(16384);
    response[0] = 1;
    for (std::size_t n = 1; n < response.size(); ++n) {
        for (std::size_t lag = 1; lag <= n && lag < polynomial.size(); ++lag)
            response[n] -= polynomial[lag] * response[n - lag];
    }

    FormantCells cells;
    cells.start(pole_pairs(polynomial));
    const double gain =
        1 / std::sqrt(std::inner_product(response.begin(), response.end(), response.begin(), 0.0));
    for (std::size_t n = 0; n < response.size();) {
        for (const float sample : cells.process({n == 0 ? 1.0F : 0.0F}, 1, 1)) {
            REQUIRE(std::abs(sample - gain * response[n++]) < 1e-5);
        }
    }
}

TEST_CASE("a sharp cell dies away while it is thrown from end to end") {
    const std::array sharp{PolePair{-2 * 0.999 * std::cos(0.3), 0.999 * 0.999}};
    FormantCells cells;
    cells.start(sharp);
    const float struck = energy(cells.process({1}, 1, 1));
    Tick last{};
    for (int tick = 0; tick < 2000; ++tick) {
        last = cells.process({}, tick % 2 == 0 ? 0.25 : 4, tick % 3 == 0 ? 4 : 0.25);
        REQUIRE(energy(last) < 16 * struck);
    }
    CHECK(energy(last) < 1e-12 * struck);
}

}  // namespace
}  // namespace teasel::dsp
