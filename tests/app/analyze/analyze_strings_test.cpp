#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "engine/midi/note_numbers.h"
#include "tests/app/file_fixture.h"
#include "tests/support/midi_bytes.h"
#include "tests/support/struck_string.h"

namespace teasel::test {
namespace {

struct PlayedString {
    int note;
    double stiffness;

    [[nodiscard]] dsp::StiffString string() const {
        return {note_hz(note - 0.2, 440) / FileFixture::rate, stiffness};
    }
    [[nodiscard]] Signal sound() const { return struck_string(string(), FileFixture::rate / 2); }

    void check(const nlohmann::json& heard) const {
        CAPTURE(note);
        CHECK(heard.at("note").get<int>() == note);
        CHECK(std::abs(heard.at("hz").get<double>() / (string().partial(1) * FileFixture::rate) -
                       1) < 2e-4);
        CHECK(std::abs(heard.at("inharmonicity").get<double>() / stiffness - 1) < 0.02);
    }
};

struct StringFixture : FileFixture {
    [[nodiscard]] nlohmann::json notes(const Arguments& options) const {
        const Outcome outcome = run_teasel(joined({"analyze", in, "--json"}, options));
        INFO(outcome.err);
        REQUIRE(outcome.status == 0);
        return nlohmann::json::parse(outcome.out).at("notes");
    }

    void check_heard(const std::vector<PlayedString>& played, const Arguments& options) const {
        const auto heard = notes(options);
        REQUIRE(heard.size() == played.size());
        for (std::size_t n = 0; n < played.size(); ++n) played[n].check(heard[n]);
    }
};

TEST_CASE_FIXTURE(StringFixture,
                  "analyze finds B within 2% from C1 to C7, with or without the note") {
    for (const PlayedString played : {PlayedString{24, 2.62e-4},
                                      {36, 4e-5},
                                      {48, 5e-4},
                                      {60, 3e-4},
                                      {72, 1e-3},
                                      {84, 1e-3},
                                      {96, 1.2e-2}}) {
        give(played.sound());
        check_heard({played}, {"--instrument", "piano"});
        check_heard({played}, {"--instrument", "piano", "--note", std::to_string(played.note)});
    }
}

TEST_CASE_FIXTURE(StringFixture, "analyze hears each pluck of a melody, repeated notes too") {
    const std::vector<PlayedString> melody{{40, 1e-4}, {52, 5e-5}, {52, 5e-5}, {71, 2e-4}};
    Signal sound(rate / 2);
    for (const PlayedString& played : melody) {
        const Signal note = played.sound();
        sound.insert(sound.end(), note.begin(), note.end());
    }
    give(sound);
    const auto heard = notes({"--instrument", "guitar"});
    REQUIRE(heard.size() == melody.size());
    for (std::size_t n = 0; n < melody.size(); ++n) {
        melody[n].check(heard[n]);
        CHECK(std::abs(heard[n].at("start").get<double>() - 0.5 * static_cast<double>(n + 1)) <
              0.015);
        const auto levels = heard[n].at("partials_db").get<std::vector<double>>();
        CHECK(std::abs(levels[0] - levels[1] - 6.3) < 0.5);
    }
}

TEST_CASE_FIXTURE(StringFixture, "analyze reports each given note of a chord that sounds") {
    const std::vector<PlayedString> chord{{48, 1e-4}, {64, 5e-4}};
    give(mixed(chord[0].sound(), chord[1].sound()));
    check_heard(chord, {"--instrument", "piano", "--note", "48", "--note", "64", "--note", "66"});
    const std::string midi = dir / "in.mid";
    write_file(midi, midi_header(0, 1) + midi_track({0, 0x90, 48, 90, 0, 0x90, 64, 90}));
    check_heard(chord, {"--instrument", "piano", "--midi", midi});
}

TEST_CASE_FIXTURE(StringFixture, "analyze gives a row for each note of a chord, within the range") {
    const std::vector<PlayedString> chord{{45, 1e-4}, {60, 3e-4}, {66, 5e-4}};
    Signal sound = mixed(mixed(chord[0].sound(), chord[1].sound()), chord[2].sound());
    sound.insert(sound.begin(), rate / 4, 0);
    sound.resize(3 * rate / 2);
    give(sound);
    auto heard = notes({"--instrument", "piano"}).get<std::vector<nlohmann::json>>();
    REQUIRE(heard.size() == chord.size());
    std::ranges::sort(heard, {}, [](const auto& note) { return note.at("note"); });
    for (std::size_t n = 0; n < chord.size(); ++n) {
        chord[n].check(heard[n]);
        CHECK(std::abs(heard[n].at("start").get<double>() - 0.25) < 0.02);
        CHECK(std::abs(heard[n].at("end").get<double>() - 0.75) < 0.08);
    }
    const auto lowest = notes({"--instrument", "piano", "--range", "..55"});
    REQUIRE(lowest.size() == 1);
    CHECK(lowest[0].at("note").get<int>() == 45);
}

TEST_CASE_FIXTURE(StringFixture, "chords with no instrument get one line that names the option") {
    Signal chords;
    for (const int root : {48, 53, 55, 50}) {
        Signal chord(rate / 2);
        for (const int note : {root, root + 7, root + 16})
            chord = mixed(chord, PlayedString{note, 3e-4}.sound());
        chords.insert(chords.end(), chord.begin(), chord.end());
    }
    give(chords);
    const Arguments render{"render", in, out, "--force", "--set", "tone=-6"};
    for (const Arguments& command : {render, Arguments{"analyze", in}}) {
        const std::string said = run_teasel(command).err;
        CHECK(std::ranges::count(said, '\n') == 1);
        CHECK(said.contains("--instrument piano"));
        CHECK(run_teasel(joined(command, {"--instrument", "guitar"})).err.empty());
        CHECK(run_teasel(joined(command, {"--instrument", "harmonic"})).err.empty());
    }

    // Held notes, each of which rings on in a hall with 2 s of reverberation.
    Signal melody(4 * rate);
    for (std::size_t first = 0; const int note : {60, 64, 67, 65, 62, 69}) {
        const Signal tone = harmonic_tone(rate, 1.5, note_hz(note, 440), 10);
        for (std::size_t n = 0; n < tone.size(); ++n) {
            const double time = static_cast<double>(n) / rate;
            const double level =
                time < 0.4 ? std::min(1.0, time / 0.04) : 0.4 * std::pow(1e-3, (time - 0.4) / 2);
            melody[first + n] += static_cast<float>(level * tone[n]);
        }
        first += 2 * rate / 5;
    }
    give(melody);
    CHECK(run_teasel(render).err.empty());
}

TEST_CASE_FIXTURE(StringFixture,
                  "analyze takes a given B, and finds no string in silence or hiss") {
    const PlayedString played{45, 2e-3};
    give(played.sound());
    check_heard({played}, {"--set", "inharmonicity=0.002"});
    for (const Signal& sound : {Signal(), Signal(rate / 4), white_noise(rate / 4, 0.1)}) {
        give(sound);
        CHECK(notes({"--instrument", "piano"}).empty());
    }
}

TEST_CASE("the instruments are listed, and a slip gets the nearest name") {
    CHECK(run_teasel({"params"}).out.contains("\npiano "));
    const auto listed = nlohmann::json::parse(run_teasel({"params", "--json"}).out);
    CHECK(listed.at("instruments").at(2).at("name").get<std::string>() == "guitar");

    const Outcome slip = run_teasel({"render", "in.wav", "out.wav", "--dispersion", "firr"});
    CHECK(slip.status == 2);
    CHECK(slip.err.ends_with("unknown dispersion filter 'firr'; the nearest is 'fir'\n"));
}

}  // namespace
}  // namespace teasel::test
