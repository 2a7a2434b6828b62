#include <csignal>

#include "tests/app/file_fixture.h"

namespace teasel::test {
namespace {

struct Refusal {
    Arguments arguments;
    std::string words;  ///< What the message must hold.
};

void check_one_line(const Outcome& outcome, int status, const std::string& words) {
    INFO("wanted \"", words, "\" in: ", outcome.err);
    CHECK(outcome.status == status);
    CHECK(outcome.out.empty());
    CHECK(outcome.err.starts_with("teasel: "));
    CHECK(outcome.err.find('\n') == outcome.err.size() - 1);
    CHECK(outcome.err.contains(words));
}

TEST_CASE_FIXTURE(FileFixture, "a wrong call gives status 2, one line and no file") {
    give(breathy_note(0.1));
    const auto render = [&](const Arguments& options) {
        return joined({"render", in, out}, options);
    };
    const Refusal refusals[] = {
        {{}, "render, split"},
        {{"rendr", in, out}, "unknown command 'rendr'; the nearest is 'render'"},
        {{"--force", "render", in, out}, "--force belongs after 'render'"},
        {{"render", in}, "OUT is required"},
        {render({"extra.wav"}), "unexpected argument 'extra.wav'"},
        {render({"--lookahed=5"}), "unknown option '--lookahed'; the nearest is '--lookahead'"},
        {render({"--set", "brigthness=3"}), "'brightness'"},
        {render({"--set", "tone=loud"}), "'loud'"},
        {render({"--map", "cc21=nois"}), "'noise'"},
        {render({"--note", "X4"}), "'X4'"},
        {render({"--note", "C0"}), "'C0' is below"},
        {render({"--note"}), "--note needs a value"},
        {render({"--hz", "nan"}), "--hz takes"},
        {render({"--tuning", "0"}), "--tuning takes"},
        {render({"--lookahead", "-5"}), "--lookahead takes"},
        {render({"--order", "1001"}), "1 to 1000"},
        {render({"--block", "0"}), "1 to 16384"},
        {{"split", in, stems, "--partials", "129"}, "128"},
        {{"split", in, stems, "--set", "tonne=0"}, "'tone'"},
    };
    for (const auto& [arguments, words] : refusals) check_one_line(run_teasel(arguments), 2, words);
    CHECK(dir.listing() == "in.wav");
}

TEST_CASE_FIXTURE(FileFixture, "a bad file gives status 1, one line and no file") {
    give(breathy_note(0.1));
    write_file(dir / "text.wav", "this is not a sound file at all");
    write_sound(dir / "slow.wav", {{4000}, {0}});
    write_sound(dir / "wide.wav", {{rate, 9}, Signal(9)});
    const Refusal refusals[] = {
        {{"render", dir / "absent.wav", out}, "absent.wav': No such file"},
        {{"render", dir / "text.wav", out}, "text.wav': it is not a sound file"},
        {{"render", dir / "slow.wav", out}, "4000 Hz"},
        {{"render", dir / "wide.wav", out}, "9 channels"},
        {{"render", in, dir / "out.wv"}, ".wav"},
        {{"render", in, dir / "absent/out.wav"}, "its folder does not exist"},
        {{"render", in, out, "--midi", in}, "in.wav': it is not a MIDI file"},
        {{"split", dir / "absent.wav", dir / "new/stems/"}, "absent.wav"},
        {{"split", in, in}, "cannot make the folder"},
    };
    for (const auto& [arguments, words] : refusals) check_one_line(run_teasel(arguments), 1, words);
    CHECK(dir.listing() == "in.wav slow.wav text.wav wide.wav");
}

TEST_CASE_FIXTURE(FileFixture, "without --force, a file that exists stops every write") {
    give(breathy_note(0.1));
    write_file(dir / "noise.wav", "precious");
    check_one_line(run_teasel({"render", in, dir / "noise.wav"}), 1, "--force");
    check_one_line(run_teasel({"split", in, dir.path()}), 1, "--force");
    CHECK(read_file(dir / "noise.wav") == "precious");
    CHECK(dir.listing() == "in.wav noise.wav");
}

TEST_CASE_FIXTURE(FileFixture,
                  "running out of room leaves the old file whole" * doctest::skip(on_windows)) {
    give(white_noise(4000, 0.1));  // Short enough that FLAC writes nothing until it closes.
    for (const std::string name : {"out.wav", "out.flac", "out.ogg"}) {
        write_file(dir / name, "precious");
        const Arguments render = teasel_command({"render", in, dir / name, "-f", "--note", "A3"});
        check_one_line(Process(joined({"prlimit", "--fsize=2000"}, render)).wait(), 1, name);
        CHECK(read_file(dir / name) == "precious");
    }
    CHECK(dir.listing() == "in.wav out.flac out.ogg out.wav");
}

TEST_CASE_FIXTURE(FileFixture, "Ctrl-C or a kill leaves the old file whole, and nothing else" *
                                   doctest::skip(on_windows)) {
    give(breathy_note());
    // Hours of holes, so that the work cannot end before the signal is sent.
    std::filesystem::resize_file(in, std::uintmax_t{2} << 30U);
    write_file(out, "precious");
    const auto interrupt = [](const Arguments& arguments, int signal) {
        Process command(teasel_command(arguments));
        REQUIRE(eventually([&] { return command.bytes_written() > 100000; }));
        command.signal(signal);
        CHECK(command.wait().status == 128 + signal);
    };
    constexpr int sigkill = 9;  // Windows has no name for it.
    for (const int signal : {SIGINT, sigkill}) interrupt({"render", in, out, "--force"}, signal);
    interrupt({"split", in, stems}, SIGINT);
    CHECK(read_file(out) == "precious");
    CHECK(dir.listing() == "in.wav out.wav");
}

}  // namespace
}  // namespace teasel::test
