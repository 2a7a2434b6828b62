// Pipes, odd sound, odd text and oversized input, through the program itself.
#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>

#include "io/midi/midi_file.h"
#include "tests/app/file_fixture.h"
#include "tests/support/midi_bytes.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define TEASEL_SANITIZED
#endif
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define TEASEL_SANITIZED
#endif

namespace teasel::test {
namespace {

/// A sanitizer reserves more addresses than any cap allows.
#ifdef TEASEL_SANITIZED
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

bool mentions(const Outcome& outcome, const std::string& words) {
    return outcome.err.contains(words);
}

/// With a real pipe on each side.
Outcome piped(const std::string& input, const Arguments& arguments) {
    const Arguments shell{"bash", "-o", "pipefail", "-c", R"(cat "$0" | "$@" | cat)", input};
    return Process(joined(shell, teasel_command(arguments))).wait();
}

std::string repeated(const std::string& text, std::size_t times) {
    std::string all = text;
    while (all.size() < times * text.size()) all += all;
    all.resize(times * text.size());
    return all;
}

struct OddFixture : FileFixture {
    static constexpr int low_rate = 16000;

    static Signal short_note() {
        const Signal tone = harmonic_tone(low_rate, 0.8, 220, 8);
        return mixed(tone, white_noise(tone.size(), 0.001));
    }

    /// The level of the tone over the noise, in the one note that must be found.
    [[nodiscard]] double analyzed_clarity() const {
        const auto notes =
            nlohmann::json::parse(run_teasel({"analyze", in, "--json"}).out)["notes"];
        REQUIRE(notes.size() == 1);
        CHECK(std::abs(notes[0]["hz"].get<double>() - 220) < 0.02);
        return notes[0]["tone_to_noise_db"];
    }
};

TEST_CASE_FIXTURE(OddFixture, "every command gives through pipes what it gives through files" *
                                  doctest::skip(on_windows)) {
    const std::string flac = dir / "in.flac";  // A format that needs seeking.
    const std::string coded = dir / "a.teasel";
    const std::string profile = dir / "learnt.json";
    write_sound(flac, {{low_rate, 1, SampleType::int16}, short_note()});
    const Arguments calls[] = {{"render", flac, out, "-f", "--set", "tone=-6dB"},
                               {"stretch", flac, out, "-f", "--factor", "0,5"},
                               {"encode", flac, coded},
                               {"decode", coded, out, "-f"},
                               {"learn", flac, "--output=" + profile}};
    for (Arguments call : calls) {
        INFO(call[0]);
        REQUIRE(run_teasel(call).status == 0);
        const bool learning = call[0] == "learn";
        const std::string input = std::exchange(call[1], "-");
        const std::string output = std::exchange(call[2], learning ? "--output=-" : "-");
        const Outcome outcome = piped(input, call);
        CHECK(outcome.status == 0);
        CHECK((outcome.out == read_file(learning ? profile : output)));
    }

    write_file(dir / "a.mid", midi_header(0, 1) + midi_track({0, 0x90, 60, 99, 100, 0x80, 60, 0}));
    for (const std::string& input : {flac, dir / "a.mid"}) {
        const Outcome outcome = piped(input, {"analyze", "-", "--json"});
        CHECK(nlohmann::json::parse(outcome.out)["notes"].size() == 1);
        CHECK(outcome.out == run_teasel({"analyze", input, "--json"}).out);
    }
    CHECK(piped(flac, {"split", "-", stems, "--partials", "08"}).status == 0);
    CHECK(stem("partial-08").size() == short_note().size());
    const Outcome looped = piped(flac, {"live", "--play", "-", "--output", "null", "--seconds",
                                        "0.1", "--record", out, "-f"});
    REQUIRE_MESSAGE(looped.status == 0, looped.err);
    Signal played = read_sound(flac).samples;
    played.resize(low_rate / 10);
    CHECK((read_sound(out).samples == played));

    CHECK(run_teasel({"split", flac, "-"}).status == 2);
    CHECK(mentions(run_teasel({"render", "-", "-"}), "nothing is piped"));
}

TEST_CASE_FIXTURE(OddFixture, "level, offset and odd channels do not change what is heard") {
    const Signal clean = short_note();
    give(clean, {low_rate});
    const double clarity = analyzed_clarity();
    REQUIRE(clarity > 30);

    const Signal silence(clean.size());
    for (const Signal& odd : {mixed(silence, clean, 1e-4), mixed(silence, clean, 32768),
                              mixed(clean, Signal(clean.size(), 0.3F))}) {
        give(odd, {low_rate});
        CHECK(std::abs(analyzed_clarity() - clarity) < 1);
    }
    Signal eight;
    for (const float x : clean) eight.insert(eight.end(), {0, 0, x, -x, 0, x / 2, -x / 2, 0});
    give(eight, {low_rate, 8});
    CHECK(std::abs(analyzed_clarity() - clarity) < 1);
}

TEST_CASE_FIXTURE(OddFixture, "damaged samples are silence to every command, which counts them" *
                                  doctest::skip(on_windows)) {
    Signal sound = short_note();
    sound[5000] = sound[7000] = 0;
    write_sound(dir / "clean.wav", {{low_rate}, sound});
    sound[5000] = std::numeric_limits<float>::quiet_NaN();
    sound[7000] = -std::numeric_limits<float>::infinity();
    give(sound, {low_rate});
    const Arguments calls[] = {{"render", "-", "--set", "tone=off"},
                               {"stretch", "-", "--factor", "2"},
                               {"analyze", "--json"},
                               {"encode", "-"},
                               {"learn", "-o", "-"}};
    for (const Arguments& call : calls) {
        INFO(call[0]);
        const Arguments from_pipe = joined({call[0], "-"}, {call.begin() + 1, call.end()});
        const Outcome outcome = piped(in, from_pipe);
        CHECK(mentions(outcome, "took 2 damaged samples"));
        CHECK((outcome.out == piped(dir / "clean.wav", from_pipe).out));
    }

    sound[7000] = 1e30F;
    give(sound, {low_rate});
    CHECK(analyzed_clarity() > 25);
}

TEST_CASE_FIXTURE(OddFixture, "stretch and decode report clipping, with a remedy that they take") {
    give(short_note(), {low_rate, 1, SampleType::int16});
    CHECK(
        mentions(run_teasel({"stretch", in, out, "--factor", "2", "--set", "tone=24"}), "clipped"));
    REQUIRE(run_teasel({"encode", in, dir / "a.teasel"}).status == 0);
    const Outcome loud = run_teasel({"decode", dir / "a.teasel", out, "-f", "--scale", "tone=24"});
    CHECK(mentions(loud, "clipped"));
    CHECK(mentions(loud, "--scale"));
}

TEST_CASE_FIXTURE(OddFixture, "a code page is never guessed in silence") {
    const auto load = [&](const std::string& description) {
        write_file(dir / "p.toml", "version = 1\r\ndescription = \"" + description + "\"\r\n");
        return run_teasel({"preset", "--preset", dir / "p.toml"});
    };
    CHECK(load("Süße Флейта").err.empty());

    const Outcome western = load(
        "S\xFC\xDF"
        "e");
    CHECK(western.out.contains("Süße"));
    CHECK(mentions(western, "line 2 is not UTF-8, and is read as Western"));

    // Cyrillic, Japanese, and a stray byte in UTF-8.
    for (const char* text : {"\xD4\xEB\xE5\xE9\xF2\xE0", "\x83\x74\x83\x8B\x81\x5B", "é \xFF"}) {
        const Outcome refused = load(text);
        CHECK(refused.status == 1);
        CHECK(mentions(refused, "line 2 is not UTF-8: "));
    }
}

TEST_CASE_FIXTURE(OddFixture, "what is over a limit is refused within 400 MB and 10 s of work" *
                                  doctest::skip(sanitized || on_windows)) {
    const auto refuses = [](const Arguments& arguments, const std::string& words) {
        const Arguments cap{"prlimit", "--as=400000000", "--cpu=10"};
        const Outcome outcome = Process(joined(cap, teasel_command(arguments))).wait();
        INFO(outcome.err);
        CHECK(outcome.status == 1);
        CHECK(mentions(outcome, words));
    };
    const std::string text = dir / "a.txt";
    const auto refuses_text = [&](const std::string& option, const std::string& bytes,
                                  const std::string& words) {
        write_file(text, bytes);
        refuses({"render", in, out, option, text}, words);
    };
    give({0}, {low_rate, 1, SampleType::int16});
    refuses_text("--preset", "a = [" + repeated("1,", 8'000'000) + "]", "over 20000 entries");
    refuses_text("--preset", repeated("a.", 8'000'000) + "a = 1", "nested too deeply");
    refuses_text("--preset", "a = " + repeated("[", 8'000'000), "line 1");
    refuses_text("--target", repeated("[", 8'000'000), "too deep");
    refuses_text("--target", "[" + repeated("{},", 2'000'000) + "{}]", "too many lists");
    const std::string programs = bytes({0, 0xC0, 1}) + repeated(bytes({0, 1}), max_midi_events);
    refuses_text("--midi", midi_header(0, 1) + midi_chunk("MTrk", programs), "over 4000000 events");

    std::filesystem::resize_file(text, std::uintmax_t{1} << 30U);  // Holes take no room.
    for (const char* option : {"--preset", "--target", "--midi"}) {
        refuses({"render", in, out, option, text}, "over 16 MB");
    }
    refuses({"decode", text, out}, "over 512 MB");
    refuses({"render", "/dev/zero", out}, "it is a device");

    std::filesystem::resize_file(in, std::uintmax_t{1} << 30U);
    refuses({"encode", in, dir / "a.teasel"}, "7500 seconds");
    refuses({"stretch", in, out, "--factor", "2"}, "3750 seconds");
    CHECK(dir.listing() == "a.txt in.wav");
}

}  // namespace
}  // namespace teasel::test
