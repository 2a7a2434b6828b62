// --range and --midi-transpose, in the commands that work on files.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include <cmath>
#include <vector>

#include "tests/app/file_fixture.h"
#include "tests/support/midi_bytes.h"
#include "tests/support/text.h"

namespace teasel::test {
namespace {

using Notes = std::vector<int>;

/// A3 and then E4, for 0.6 s each.
struct TwoNotes : FileFixture {
    TwoNotes() {
        Signal sound = breathy_note();
        const Signal second = harmonic_tone(rate, 0.6, 329.63, 12);
        sound.insert(sound.end(), second.begin(), second.end());
        give(sound);
    }

    /// Their MIDI, written this many semitones higher.
    [[nodiscard]] std::string part(int up) const {
        const std::string path = dir / ("part" + std::to_string(up) + ".mid");
        write_file(path,
                   midi_header(0, 1) + midi_track({0, 0x90, 57 + up, 90, 60, 0x80, 57 + up, 0, 0,
                                                   0x90, 64 + up, 90, 60, 0x80, 64 + up, 0}));
        return path;
    }

    static Notes analysed(const Arguments& arguments) {
        const Outcome outcome = run_teasel(joined({"analyze", "--json"}, arguments));
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        const auto report = nlohmann::json::parse(outcome.out);
        Notes notes;
        for (const auto& note : report.at("notes")) notes.push_back(note.at("note"));
        return notes;
    }
};

TEST_CASE_FIXTURE(TwoNotes, "a part written a sixth up, transposed, renders as the sounding part") {
    const std::string preset = dir / "alto.toml";
    succeed({"preset", "--midi-transpose", "-9", "-o", preset});
    for (const char* instrument : {"harmonic", "guitar"}) {
        const auto render = [&](const Arguments& midi) {
            return rendered(
                joined({"--instrument", instrument, "--set", "lock=0", "--set", "tone=off"}, midi));
        };
        const Signal sounding = render({"--midi", part(0)});
        CHECK(same_bits(render({"--midi", part(9), "--midi-transpose", "-9"}), sounding));
        CHECK(same_bits(render({"--midi", part(9), "--preset", preset}), sounding));
        CHECK(level_db(render({"--midi", part(9)})) > level_db(sounding) + 6);
    }
}

TEST_CASE_FIXTURE(FileFixture, "a part that is written higher gets one line with the remedy") {
    Signal sound;
    std::string events;
    for (const int key : {57, 60, 64, 62, 67, 65}) {
        const Signal note = harmonic_tone(rate, 0.3, 440 * std::exp2((key - 69) / 12.0), 12);
        sound.insert(sound.end(), note.begin(), note.end());
        events += bytes({0, 0x90, key + 9, 90, 30, 0x80, key + 9, 0});
    }
    give(sound);
    const std::string part = dir / "part.mid";
    write_file(part, midi_header(0, 1) + midi_chunk("MTrk", events + bytes({0, 0xFF, 0x2F, 0})));
    const auto said = [&](const char* transposition) {
        return run_teasel({"render", in, out, "--force", "--midi", part, "--midi-transpose",
                           transposition})
            .err;
    };
    CHECK(said("0") ==
          "teasel: in '" + in +
              "', the sound is 9 semitones below its MIDI, and is followed by ear; add "
              "--midi-transpose -9 to make MIDI of use\n");
    CHECK(contains(said("-12"), "3 semitones above"));
    CHECK(contains(said("-12"), "--midi-transpose -9 "));
    CHECK(said("-9").empty());
}

TEST_CASE_FIXTURE(TwoNotes, "--midi-transpose leaves --note alone") {
    const Arguments given{"--note", "A3", "--set", "lock=0", "--set", "tone=off"};
    CHECK(same_bits(rendered(joined(given, {"--midi-transpose", "3"})), rendered(given)));
}

TEST_CASE_FIXTURE(TwoNotes, "analyze reports the notes inside the range, as they sound") {
    CHECK((analysed({in}) == Notes{57, 64}));
    CHECK((analysed({in, "--range", "C4..G4"}) == Notes{64}));
    CHECK((analysed({in, "--range", "G3..C4"}) == Notes{57}));
    const Arguments written{part(9), "--midi-transpose", "-9", "--range", "C4.."};
    CHECK((analysed(written) == Notes{64}));
    CHECK((analysed(joined({in, "--instrument", "guitar", "--midi"}, written)) == Notes{64}));
}

TEST_CASE_FIXTURE(TwoNotes, "learn takes only the notes inside the range") {
    const Outcome outcome = run_teasel({"learn", in, "-o", dir / "out.json", "--range", "C4..G4"});
    CHECK(contains(outcome.out, "\nE4 "));
    CHECK(contains(outcome.out, "from 1 note."));
}

TEST_CASE_FIXTURE(TwoNotes, "learn does not take a note above the range for a lower one") {
    check_refusal(run_teasel({"learn", in, "-o", dir / "out.json", "--range", "C2..E2"}), 1,
                  "no note in C2..E2");
}

TEST_CASE_FIXTURE(TwoNotes, "a wrong range or transposition is refused") {
    check_refusal(run_teasel({"render", in, out, "--range", "E7..G3"}), 2, "lowest note");
    check_refusal(run_teasel({"encode", in, out, "--range", "H2.."}), 2, "'H2' is not a note");
    check_refusal(run_teasel({"split", in, stems, "--midi-transpose", "0.5"}), 2,
                  "whole semitones");
}

}  // namespace
}  // namespace teasel::test
