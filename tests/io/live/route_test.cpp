#include "io/live/route.h"

#include <doctest/doctest.h>

#include <stdexcept>
#include <vector>

namespace teasel::test {
namespace {

const std::vector<AudioPort> studio{
    {0, "HDA Intel: Analog (hw:0,0)", "ALSA", 2, 2, 44100},
    {1, "HDA Intel: HDMI (hw:0,3)", "ALSA", 0, 8, 44100},
    {2, "Scarlett 4i4 (hw:1,0)", "ALSA", 4, 4, 44100},
    {3, "system", "JACK", 2, 2, 48000, true, true},
    {4, "system monitor", "JACK", 0, 1, 48000},
};

Route route(const std::string& input, const std::string& output) {
    DeviceRequest request;
    request.input = input;
    request.output = output;
    return choose_route(studio, request);
}

}  // namespace

TEST_CASE("after a loss, only the same devices will do, under any number") {
    DeviceRequest request;
    request.output = "0";
    request.only = {"ALSA", "Scarlett 4i4 (hw:2,0)", "Scarlett 4i4 (hw:2,0)"};
    CHECK(choose_route(studio, request).output.number == 2);
    CHECK_THROWS_AS(choose_route(std::span(studio).first(2), request), NoSoundCard);

    request.only = {"JACK", "system", "system"};
    CHECK(choose_route(studio, request).output.number == 3);
    CHECK_THROWS_AS(choose_route(std::span(studio).first(3), request), NoSoundCard);
}

TEST_CASE("devices are found by number, whole name or part of a name") {
    CHECK(route("", "").output.number == 3);
    CHECK(route("", "SCARLETT").output.number == 2);
    CHECK(route("", "system").output.number == 3);
    CHECK(route("", "1").output.number == 1);
    CHECK(route("intel", "").input->number == 0);  // The other has no input.

    CHECK_THROWS_WITH_AS(route("", "intel"), doctest::Contains("1 (HDA Intel: HDMI"),
                         std::invalid_argument);
    CHECK_THROWS_WITH_AS(route("4", ""), doctest::Contains("no audio input matches '4'"),
                         std::invalid_argument);
}

TEST_CASE("naming one side chooses a matching other side") {
    CHECK(route("scarlett", "").output.number == 2);
    CHECK(route("", "hdmi").input->number == 0);
    CHECK(route("", "monitor").input->number == 3);
    CHECK_THROWS_AS(route("scarlett", "system"), std::invalid_argument);
}

TEST_CASE("one channel is opened from any input, and played on two outputs if there are two") {
    DeviceRequest request;
    request.input = "scarlett";
    request.first_input_channel = 3;
    CHECK(choose_route(studio, request).input_channels == 4);
    CHECK(choose_route(studio, request).output_channels == 2);
    CHECK(route("", "monitor").output_channels == 1);

    request.channels = 2;
    CHECK_THROWS_WITH(choose_route(studio, request), doctest::Contains("no input channel 5"));
}

}  // namespace teasel::test
