#include "engine/support/audio_tap.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

namespace teasel {
namespace {

/// Each sample is the number of its frame, and the second channel's is 1000 more.
void send_ramp(AudioTap& tap, int from, int to) {
    std::vector<dsp::History> input(2, dsp::History(0));
    for (int frame = from; frame < to; frame += dsp::tick_frames) {
        std::iota(input[0].now(), input[0].now() + dsp::tick_frames, frame);
        std::iota(input[1].now(), input[1].now() + dsp::tick_frames, frame + 1000);
        tap.send(input, frame);
    }
    tap.receive();
}

TEST_CASE("a tap gives the audio since its last gap, however long the control step was away") {
    AudioTap tap(1000, 2, 0.5);
    send_ramp(tap, 0, 256);
    CHECK(tap.begin() == 0);
    CHECK(tap.end() == 256);

    send_ramp(tap, 400, 528);
    CHECK(tap.begin() == 400);
    CHECK(tap.last(128)[0].front() == 400);

    send_ramp(tap, 528, 528 + 12800);
    CHECK(tap.end() - tap.begin() >= 500);
    const auto heard = tap.last(500);
    CHECK(heard[0].front() == 528 + 12800 - 500);
    CHECK(heard[1].back() == 528 + 12800 + 999);
}

TEST_CASE("a tap has silence before a gap, wherever that falls in its history") {
    for (int before = 128; before < 1200; before += 128) {
        CAPTURE(before);
        AudioTap tap(1000, 2, 0.5);
        send_ramp(tap, 0, before);
        send_ramp(tap, 2000, 2256);
        CHECK(std::ranges::max(tap.last(500)[1].first(500 - 256)) == 0);
    }
}

}  // namespace
}  // namespace teasel
