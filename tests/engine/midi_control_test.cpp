#include "engine/midi_control.h"

#include <doctest/doctest.h>

#include <cmath>

namespace teasel {
namespace {

TEST_CASE("a knob rises through its parameter's whole range, with neutral at 64") {
    for (const ParameterInfo& info : parameter_table()) {
        CAPTURE(info.name);
        CHECK(controller_value(info.id, 0) == info.minimum);
        CHECK(controller_value(info.id, 127) == info.maximum);
        if (info.minimum < 0) CHECK(controller_value(info.id, 64) == 0);
        if (info.unit == Unit::factor) CHECK(controller_value(info.id, 64) == 1);
        if (info.unit == Unit::toggle) continue;
        for (std::uint8_t value = 1; value < 128; ++value) {
            REQUIRE(controller_value(info.id, value) > controller_value(info.id, value - 1));
        }
    }
}

TEST_CASE("a gain falls like a fader, and a switch turns at half way") {
    CHECK(std::abs(controller_value(Parameter::noise, 32) + 12) < 0.1);
    CHECK(controller_value(Parameter::noise, 1) < -70);
    CHECK(controller_value(Parameter::bypass, 63) == 0);
    CHECK(controller_value(Parameter::bypass, 64) == 1);
}

}  // namespace
}  // namespace teasel
