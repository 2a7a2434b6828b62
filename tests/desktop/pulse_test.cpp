#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>

#include "io/sound/sound_file.h"
#include "tests/desktop/desktop.h"
#include "tests/support/measures.h"
#include "tests/support/text.h"

namespace teasel::test {
namespace {

constexpr double rate = Desktop::rate;

std::span<const float> from_first_sound(const Signal& signal) {
    return {std::ranges::find_if(signal, [](float sample) { return sample != 0; }), signal.end()};
}

/// The last number that is followed by " ms".
double stated_latency(const std::string& text) {
    const std::size_t end = text.rfind(" ms");
    REQUIRE(end != std::string::npos);
    return std::stod(text.substr(text.rfind(' ', end - 1)));
}

}  // namespace

TEST_CASE("on PulseAudio, the speakers play every sample of the demo, with no gap" *
          doctest::skip(!Desktop::may_have_pulse())) {
    Desktop desktop(Desktop::Kind::pulse);
    desktop.plug_speakers("speakers", "Speakers");
    Desktop::Listener listener(desktop, "speakers");
    const TempDir folder;
    const Outcome outcome = desktop.start_teasel({"demo", folder.path()}).wait();
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(contains(outcome.err, "Speakers (PulseAudio)"));
    CHECK(stated_latency(outcome.out) > 40);
    CHECK(stated_latency(outcome.out) < 250);

    const Signal wet = read_sound(folder / "wet.wav").samples;
    const Signal recording = listener.wait(0.5);
    const auto sent = from_first_sound(wet);
    const auto played = from_first_sound(recording);
    REQUIRE(sent.size() > 11 * rate);
    REQUIRE(played.size() >= sent.size());
    CHECK(largest_difference(played.first(sent.size()), sent) == 0);
}

TEST_CASE("on PulseAudio, live plays a tone with no click, and again after a restart" *
          doctest::skip(!Desktop::may_have_pulse())) {
    Desktop desktop(Desktop::Kind::pulse);
    const auto furnish = [&] {
        desktop.plug_speakers("speakers", "Speakers");
        desktop.plug_microphone("microphone", "Microphone", 440);
    };
    furnish();
    Process live = desktop.start_teasel({"live", "--block", "4096"});
    INFO(live.err());
    REQUIRE(desktop.plays_tone("speakers", 440));

    // Long enough for the backlog of input to be looked at. A lost sample would show at -40 dB.
    const Signal treble = clicks(Desktop::Listener(desktop, "speakers").heard(5), rate);
    CHECK(peak_db(between(treble, rate, 0.5, 5)) < -70);
    CHECK(stated_latency(live.err()) > 85);
    CHECK(stated_latency(live.err()) < 800);

    desktop.restart();
    REQUIRE(live.says("lost the audio device"));
    furnish();
    CHECK(desktop.plays_tone("speakers", 440));
    live.signal(SIGINT);
    CHECK(live.wait().status == 0);
}

TEST_CASE("on PulseAudio, a source that comes in bursts is played, until its server dies" *
          doctest::skip(!Desktop::may_have_pulse())) {
    Desktop desktop(Desktop::Kind::pulse);
    desktop.plug_speakers("speakers", "Speakers");
    desktop.run({"pactl", "load-module", "module-sine-source", "rate=48000", "frequency=440"});
    // The sine source is at -6 dB.
    Process live = desktop.start_teasel({"live", "--set", "output=-6"});
    CHECK(desktop.plays_tone("speakers", 440));

    // With such a source, the server nearly always dies while a burst is partly played.
    desktop.restart();
    CHECK(live.says("lost the audio device"));
}

}  // namespace teasel::test
