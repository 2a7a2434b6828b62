#include "engine/midi_control.h"
#include "engine/parameters.h"

#include <doctest/doctest.h>

#include <cmath>

namespace teasel {
namespace {

TEST_CASE("a knob rises through its parameter's whole range, with neutral at 64") {
    for (const ParameterInfo& info : parameter_table()) {
        CAPTURE(info.name);
        CHECK(value_at(info.id, controller_position(0)) == info.minimum);
        CHECK(value_at(info.id, controller_position(127)) == info.maximum);
        if (info.minimum < 0) CHECK(value_at(info.id, controller_position(64)) == 0);
        if (info.unit == Unit::factor) CHECK(value_at(info.id, controller_position(64)) == 1);
        if (info.unit == Unit::toggle) continue;
        for (std::uint8_t value = 1; value < 128; ++value) {
            REQUIRE(value_at(info.id, controller_position(value)) >
                    value_at(info.id, controller_position(value - 1)));
        }
    }
}

TEST_CASE("a gain falls like a fader, and a switch turns at half way") {
    CHECK(std::abs(value_at(Parameter::noise, controller_position(32)) + 12) < 0.1);
    CHECK(value_at(Parameter::noise, controller_position(1)) < -70);
    CHECK(value_at(Parameter::bypass, controller_position(63)) == 0);
    CHECK(value_at(Parameter::bypass, controller_position(64)) == 1);
}

}  // namespace
}  // namespace teasel
