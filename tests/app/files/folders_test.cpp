#include <csignal>

#include "tests/app/files/batch_fixture.h"
#include "tests/support/midi_bytes.h"

namespace teasel::test {
namespace {

namespace fs = std::filesystem;

struct FolderFixture : BatchFixture {
    FolderFixture() {
        put("in/a.wav", 57);
        put("in/deep/er/b.flac", 60);
        put("in/c.ogg", 64);
        write_file(dir / "in/notes.txt", "not sound");
        write_file(dir / "in/._a.wav", "a Mac's resource fork");
    }

    std::string from = dir / "in";
    std::string to = dir / "out";
};

TEST_CASE_FIXTURE(FolderFixture, "a folder's files are those of single runs, with any --jobs") {
    const Arguments commands[] = {{"render", "--set", "resynth=1", "--set", "even=off"},
                                  {"stretch", "--factor", "1.5"}};
    for (const Arguments& command : commands) {
        for (const std::string jobs : {"1", "3"}) {
            INFO(command[0], " with ", jobs);
            succeed(joined(command, {from, dir / jobs, "--jobs", jobs, "--force"}));
            CHECK(listing(jobs) == "a.wav c.ogg deep/er/b.flac");
        }
        for (const std::string name : {"a.wav", "c.ogg", "deep/er/b.flac"}) {
            succeed(joined(command, {dir / ("in/" + name), place("alone/" + name), "--force"}));
            const std::string alone = read_file(dir / ("alone/" + name));
            CHECK((read_file(dir / ("1/" + name)) == alone));
            CHECK((read_file(dir / ("3/" + name)) == alone));
        }
    }
}

TEST_CASE_FIXTURE(FolderFixture, "a file that fails gets its line, and the rest go on") {
    write_file(place("in/bad/broken.wav"), "RIFF");
    check_refusal(run_teasel({"render", from, to}), 1, "broken.wav");
    CHECK(listing("out") == "a.wav c.ogg deep/er/b.flac");
    CHECK(!fs::exists(dir / "out/bad"));

    const Outcome analysed = run_teasel({"analyze", from, "--csv"});
    CHECK(analysed.status == 1);
    CHECK(Table(analysed.out).size() == 3);
}

TEST_CASE_FIXTURE(FolderFixture, "an output folder inside the input is not read back") {
    for (int run = 0; run < 2; ++run) succeed({"render", from, from + "/deep/../new/", "--force"});
    CHECK(listing("in/new") == "a.wav c.ogg deep/er/b.flac");
    check_refusal(run_teasel({"split", from, from}), 2, "would mix");
}

TEST_CASE_FIXTURE(FolderFixture, "names are settled before any work") {
    fs::copy_file(dir / "in/a.wav", dir / "in/take.2");
    succeed({"render", from, to, "--format", ".AIFF"});
    CHECK(listing("out") == "a.aiff c.aiff deep/er/b.aiff take.2.aiff");

    put("in/a.flac", 57);
    check_refusal(run_teasel({"render", from, dir / "x", "--format", "wav"}), 1,
                  "'a.flac' and 'a.wav'");
    check_refusal(run_teasel({"split", from, dir / "x"}), 1, "'a.flac' and 'a.wav'");
    check_refusal(run_teasel({"render", from, dir / "x", "--format", "m4a"}), 2, "--format takes");
    check_refusal(run_teasel({"render", from, dir / "x.wav"}), 2, "must be a folder");
    check_refusal(run_teasel({"render", from, dir / "x", "--set", "nois=1"}), 2, "'noise'");
    put("in/in/a.wav", 60);
    check_refusal(run_teasel({"render", from, dir.path(), "--force"}), 1, "another of the sounds");
    fs::create_directory(dir / "empty");
    check_refusal(run_teasel({"render", dir / "empty", dir / "x"}), 1, "no sound file");
    CHECK(!fs::exists(dir / "x"));
}

TEST_CASE_FIXTURE(FolderFixture, "an interrupted run leaves whole files, and --resume finishes it" *
                                     doctest::skip(on_windows)) {
    // Hours of holes, so that the work cannot end before the signal is sent.
    put("in/b.wav", 62);
    fs::resize_file(dir / "in/b.wav", std::uintmax_t{2} << 30U);
    Process run(teasel_command({"render", from, to, "--jobs", "2"}));
    REQUIRE(eventually([&] { return fs::exists(dir / "out/deep/er/b.flac"); }));
    run.signal(SIGINT);
    CHECK(run.wait().status == 128 + SIGINT);
    CHECK(listing("out") == "a.wav c.ogg deep/er/b.flac");

    put("in/b.wav", 62);
    write_file(dir / "out/a.wav", "done before");
    succeed({"render", from, to, "--resume"});
    CHECK(read_file(dir / "out/a.wav") == "done before");
    CHECK((read_file(dir / "out/b.wav") == read_file(dir / "in/b.wav")));

    const Outcome again = run_teasel({"render", from, to});
    CHECK(again.status == 1);
    CHECK(contains(again.err, "--resume"));
    CHECK(read_file(dir / "out/a.wav") == "done before");
}

TEST_CASE_FIXTURE(FolderFixture,
                  "split makes a folder for each sound, and resumes a set that lacks a stem") {
    succeed({"split", from, to});
    CHECK(listing("out") ==
          "a/noise.wav a/tone.wav c/noise.wav c/tone.wav deep/er/b/noise.wav deep/er/b/tone.wav");
    const std::string tone = read_file(dir / "out/a/tone.wav");
    fs::remove(dir / "out/a/noise.wav");
    write_file(dir / "out/a/tone.wav", "of another run");
    write_file(dir / "out/c/tone.wav", "done before");
    succeed({"split", from, to, "--resume"});
    CHECK((read_file(dir / "out/a/tone.wav") == tone));
    CHECK(read_file(dir / "out/c/tone.wav") == "done before");
}

TEST_CASE_FIXTURE(FolderFixture, "analyze gives one table in order of name, and names stay text") {
    put("in/=1+1.wav", 69);
    const Table table(run_teasel({"analyze", from, "--csv", "--jobs", "4"}).out);
    REQUIRE(table.size() == 4);
    const std::pair<std::string, int> rows[] = {
        {"./=1+1.wav", 69}, {"a.wav", 57}, {"c.ogg", 64}, {"deep/er/b.flac", 60}};
    for (std::size_t row = 0; const auto& [name, note] : rows) {
        CHECK(table.text(row, "file") == name);
        CHECK(table.number(row++, "note") == note);
    }
    if (!on_windows) {
        put("in/a,\"b\xFF.wav", 69);
        CHECK(contains(run_teasel({"analyze", from, "--csv"}).out, "\n\"a,\"\"b\xFF.wav\",0."));
    }
    CHECK(contains(run_teasel({"analyze", from, "--json"}).out, R"({"file":"deep/er/b.flac",)"));
    CHECK(run_teasel({"analyze", from}).out.ends_with("  deep/er/b.flac\n"));
}

TEST_CASE_FIXTURE(FolderFixture, "with --midi DIR, each sound takes the file of its own name") {
    write_file(place("midi/deep/er/b.mid"), midi_header(0, 1) + midi_track({0, 0xB0, 21, 0}));
    succeed({"render", from, to, "--midi", dir / "midi", "--map", "cc21=output"});
    CHECK(peak(between(read_sound(dir / "out/deep/er/b.flac").samples, low_rate, 0.1, 0.4)) == 0);
    CHECK((read_file(dir / "out/a.wav") == read_file(dir / "in/a.wav")));
}

/// Runs the commands of the first example under that heading, in the test's folder.
void run_example(const TempDir& dir, const std::string& heading) {
    const std::string manual = read_file(TEASEL_SOURCE_DIR "/docs/files/batches.md");
    const std::size_t start = manual.find("```sh\n", manual.find("\n## " + heading + "\n")) + 6;
    const std::string script = manual.substr(start, manual.find("```", start) - start);
    const Outcome outcome =
        Process({"bash", "-ec", R"(cd "$1"; teasel() { "$0" "$@"; }; )" + script,
                 teasel_command({}).front(), dir.path()})
            .wait();
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(outcome.err.empty());
}

TEST_CASE_FIXTURE(BatchFixture,
                  "the manual's example of a sample library" * doctest::skip(on_windows)) {
    const SoundMetadata sampled{.root = 57, .loops = {{4000, 12000}}};  // 110 whole periods.
    const Signal tone = harmonic_tone(low_rate, 1, 220, 8);
    write_sound(place("samples/soft/A3.wav"), {{low_rate, 1, SampleType::int24}, tone, sampled});
    put("samples/C4.aiff", 60);
    run_example(dir, "A sample library");

    CHECK(listing("brassy") == "C4.flac soft/A3.flac");
    const Sound sound = read_sound(dir / "brassy/soft/A3.flac");
    CHECK(sound.metadata.root == 57);
    CHECK((sound.metadata.loops == sampled.loops));
    const std::span<const float> result = sound.samples;
    CHECK(error_db(result, tone) > -20);
    CHECK(error_db(result.subspan(12000 - 48, 48), result.subspan(4000 - 48, 48)) < -60);
    CHECK(std::abs(independent_lufs(dir / "brassy/soft/A3.flac") -
                   independent_lufs(dir / "samples/soft/A3.wav")) < 0.2);
    const Table notes(read_file(dir / "notes.csv"));
    REQUIRE(notes.size() == 2);
    CHECK(notes.text(1, "file") == "soft/A3.flac");
    CHECK(notes.text(1, "name") == "A3");
}

TEST_CASE_FIXTURE(BatchFixture,
                  "the manual's example of a listening experiment" * doctest::skip(on_windows)) {
    write_sound(dir / "oboe.wav", {{48000, 1, SampleType::int24}, key(69, 0.7, 48000)});
    run_example(dir, "A listening experiment");

    const Table index(read_file(dir / "stimuli/index.csv"));
    REQUIRE(index.size() == 30);
    for (std::size_t row = 0; row < index.size(); ++row) {
        CAPTURE(row);
        const std::string path = dir / ("stimuli/" + index.text(row, "file"));
        CHECK(std::abs(independent_lufs(path) + 23) < 0.2);
        CHECK(index.number(row, "lufs") == -23);
        const Signal stimulus = read_sound(path).samples;
        CHECK(std::abs(index.number(row, "peak_db") - peak_db(stimulus)) < 0.01);
        const auto sustain = between(stimulus, 48000, 0.2, 0.5);
        const double second = partial_db(sustain, 48000, 880) - partial_db(sustain, 48000, 440);
        CHECK(std::abs(second + 6.02 - index.number(row, "even")) < 0.3);
    }
}

}  // namespace
}  // namespace teasel::test
