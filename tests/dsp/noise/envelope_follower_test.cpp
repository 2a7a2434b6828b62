#include "dsp/noise/envelope_follower.h"

#include <doctest/doctest.h>

namespace teasel::dsp {
namespace {

TEST_CASE("an envelope keeps the energy, trails by two time constants and ends in true silence") {
    EnvelopeFollower follower(100);
    double energy = follower.follow(1);
    double centre = 0;
    for (int n = 1; n < 10000; ++n) {
        const double power = follower.follow(0);
        energy += power;
        centre += n * power;
    }
    CHECK(std::abs(energy - 1) < 1e-9);
    CHECK(std::abs(centre - 199) < 0.01);
    CHECK(follower.follow(0) == 0);
}

}  // namespace
}  // namespace teasel::dsp
