#include "engine/parameters.h"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>

namespace teasel {
namespace {

using enum Parameter;

TEST_CASE("every parameter is found by its name and starts at its initial value") {
    const Settings settings;
    for (const ParameterInfo& info : parameter_table()) {
        CHECK(parse_parameter(info.name) == info.id);
        CHECK(settings[info.id] == info.initial);
    }
    CHECK(describe(partial_parameter(64)).name == "partial.64");
    CHECK(parse_parameter(" Partial.09 ") == partial_parameter(9));
}

TEST_CASE("settings clamp to the range and ignore NaN") {
    Settings settings;
    settings.set(tone, 100);
    settings.set(tone, std::nanf(""));
    settings.set(brightness, gain_off);
    settings.set(bypass, 0.7F);
    CHECK(settings[tone] == 24);
    CHECK(settings[brightness] == -48);
    CHECK(settings[bypass] == 1);
}

TEST_CASE("values are read as people type them") {
    for (const char* text : {"off", "OFF", "-inf", "-Inf dB", "0%"}) {
        CHECK(parse_value(tone, text) == gain_off);
    }
    for (const char* text : {"-6.5", "-6,5", "-6.5dB", " −6.5 DB "}) {
        CHECK(parse_value(tone, text) == -6.5F);
    }
    CHECK(parse_value(tone, "+3") == 3);
    CHECK(parse_value(tone, "on") == 0);
    CHECK(std::abs(parse_value(tone, "50%") + 6.0206) < 1e-3);
    CHECK(parse_value(mix, "50%") == 0.5F);
    CHECK(parse_value(resynth, "On") == 1);
    CHECK(parse_value(lock, "30 cents") == 30);
    CHECK(parse_value(bypass, "on") == 1);
    CHECK(parse_value(bypass, "0") == 0);
}

TEST_CASE("a formatted value reads back exactly") {
    for (const ParameterInfo& info : parameter_table()) {
        for (const float wanted : {gain_off, -17.3F, -1e-9F, 0.0F, 1.0F / 3, 23.999F, 1000.0F}) {
            Settings settings;
            settings.set(info.id, wanted);
            const float value = settings[info.id];
            CHECK(parse_value(info.id, format_value(info.id, value)) == value);
        }
    }
}

TEST_CASE("a bad setting gets one line with the range or the nearest name") {
    const auto refused = [](const char* assignment, const char* message) {
        Settings settings;
        CHECK_THROWS_WITH_AS(apply_setting(settings, assignment), message, std::invalid_argument);
        CHECK(settings == Settings());
    };
    refused("tone=25", "tone takes off to +24 dB, not '25'");
    refused("tone=nan", "tone takes off to +24 dB, not 'nan'");
    refused("tone=", "tone takes off to +24 dB, not ''");
    refused("brightness=-inf", "brightness takes -48 dB to +24 dB, not '-inf'");
    refused("mix=50", "mix takes 0 to 1, not '50'");
    refused("bypass=0.5", "bypass takes off or on, not '0.5'");
    refused("nosie=3", "unknown parameter 'nosie'; the nearest is 'noise'");
    refused("partial12=3", "unknown parameter 'partial12'; the nearest is 'partial.12'");
    refused("partial.65=3",
            "unknown parameter 'partial.65'; partials run from partial.1 to partial.64");
    refused("tone", "'tone' is not NAME=VALUE, such as noise=-6");
}

TEST_CASE("a mapping replaces its controller's default, and one knob can turn two parameters") {
    MidiMap map = default_midi_map();
    for (const char* text : {"CC74=odd", "cc74=even", "cc74 = even"}) apply_mapping(map, text);

    REQUIRE(map.size() == 3);
    CHECK((map[0].controller == 71 && map[0].parameter == noise));
    CHECK((map[1].controller == 74 && map[1].parameter == odd));
    CHECK((map[2].controller == 74 && map[2].parameter == even));
    CHECK_THROWS_WITH(apply_mapping(map, "cc123=tone"),
                      "'cc123' is not a MIDI controller; use cc0 to cc119");
}

}  // namespace
}  // namespace teasel
