// Presets and MIDI options on the command line, and what the built-in presets sound like.
#include <doctest/doctest.h>

#include <cmath>

#include "app/common/engine_options.h"
#include "tests/app/file_fixture.h"
#include "tests/support/midi_bytes.h"

namespace teasel::test {
namespace {

struct PresetFixture : FileFixture {
    PresetFixture() { give(input); }

    [[nodiscard]] Outcome run(const Arguments& arguments) const {
        return run_teasel(arguments,
                          {(on_windows ? "APPDATA=" : "XDG_CONFIG_HOME=") + dir / "config"});
    }
    [[nodiscard]] Signal through(const std::string& preset, const Arguments& more = {}) const {
        REQUIRE(run(joined({"render", in, out, "-f", "--preset", preset}, more)).status == 0);
        return read_sound(out).samples;
    }

    static std::span<const float> sustain(const Signal& sound) {
        return between(sound, rate, 0.3, 0.55);
    }
    [[nodiscard]] double partial_change(const Signal& output, int number) const {
        return partial_db(sustain(output), rate, 220 * number) -
               partial_db(sustain(input), rate, 220 * number);
    }
    /// Midway between the partials.
    [[nodiscard]] double noise_change(const Signal& output) const {
        double sum = 0;
        for (int k = 2; k < 12; ++k) {
            const auto gap = [k](const Signal& sound) {
                return band_db(sustain(sound), rate, 220 * (k + 0.3), 220 * (k + 0.7));
            };
            sum += gap(output) - gap(input);
        }
        return sum / 10;
    }

    Signal input = breathy_note();
};

TEST_CASE_FIXTURE(PresetFixture, "the built-in presets do what their names say") {
    CHECK(through("neutral") == input);

    Signal output = through("breathy");
    CHECK(noise_change(output) - partial_change(output, 1) > 12);
    output = through("de-hiss");
    CHECK(noise_change(output) < -15);
    CHECK(std::abs(partial_change(output, 5)) < 0.2);
    output = through("whisper");
    CHECK(partial_change(output, 1) < -40);
    CHECK(noise_change(output) > 10);

    output = through("hollow");
    CHECK(partial_change(output, 2) < -40);
    CHECK(std::abs(partial_change(output, 3)) < 3);
    output = through("octave-up");
    CHECK(std::max(partial_change(output, 1), partial_change(output, 3)) < -40);
    CHECK(partial_change(output, 2) > 0);

    output = through("bright");
    CHECK(partial_change(output, 12) - partial_change(output, 1) > 8);
    CHECK(noise_change(output) < 1);
    output = through("mellow");
    CHECK(partial_change(output, 12) - partial_change(output, 1) < -15);
}

TEST_CASE_FIXTURE(PresetFixture, "the built-in presets change the dynamic and the instrument") {
    const auto tilt = [this](const Signal& output) {
        return partial_change(output, 10) - partial_change(output, 1);
    };
    const Arguments trumpet{"--instrument", "trumpet", "--set", "played=mp"};
    const Signal forte = through("forte", trumpet);
    CHECK(level_db(sustain(forte)) > level_db(sustain(input)) + 3);
    CHECK(tilt(forte) > 3);
    const Signal soft = through("pianissimo", trumpet);
    CHECK(level_db(sustain(soft)) < level_db(sustain(input)) - 3);
    CHECK(tilt(soft) < -3);

    for (const std::string target : {"trumpet", "clarinet", "cello"}) {
        CAPTURE(target);
        const Signal morphed = through("to-" + target);
        CHECK(morphed == through("neutral", {"--target", target, "--set", "morph=1"}));
        CHECK(level_db(mixed(morphed, input, -1)) > level_db(input) - 15);
    }
}

TEST_CASE_FIXTURE(PresetFixture, "a saved preset is listed, sounds the same, and is not lost") {
    const Arguments sound{"--set", "noise=3", "--set", "partial.2=-9"};
    const Arguments save = joined({"preset", "--preset", "breathy", "--save", "My Lead"}, sound);
    REQUIRE(run(save).status == 0);
    const Signal output = through("my lead");
    CHECK(output == through("breathy", sound));
    CHECK(std::abs(noise_change(output) - 3) < 1);
    CHECK(run({"preset", "--preset", "breathy"}).out.contains("description"));
    CHECK_FALSE(run({"preset", "--preset", "my lead"}).out.contains("description"));
    CHECK(run({"preset", "--save", "my lead"}).status == 1);
    CHECK(run(joined(save, {"--force"})).status == 0);

    for (const char* name : {"../escape", "breathy", ".hidden", " ", "mine.toml"})
        CHECK(run({"preset", "--save", name}).status == 2);
    write_file(dir / "config/teasel/presets/damaged.toml", "version = 1\ntone");
    CHECK(run({"params"}).out.contains("\nMy Lead "));
    const Outcome damaged = run({"preset", "--preset", "damaged"});
    CHECK(damaged.status == 1);
    CHECK(damaged.err.contains("damaged.toml': line 2: "));
    CHECK(run({"preset", "--preset", "brethy"}).err.ends_with("the nearest is 'breathy'\n"));
}

TEST_CASE_FIXTURE(PresetFixture, "a program change in a file loads its preset, on its channel") {
    write_file(dir / "song.mid", midi_header(0, 1) + midi_track({10, 0xC1, 0, 1, 0xC2, 1}));
    const Arguments song{"--midi",    dir / "song.mid", "--program", "1=hollow",
                         "--program", "2=octave-up",    "--mpe"};
    CHECK(partial_change(through("neutral", song), 1) < -40);
    CHECK(partial_change(through("neutral", joined(song, {"--midi-channel", "2"})), 2) < -40);
}

TEST_CASE("options override a preset, and --set holds through every program") {
    EngineOptions options{};
    options.preset = TEASEL_SOURCE_DIR "/tests/io/preset_v1.toml";
    options.instruments = {"Violin"};
    options.targets = {"bassoon"};
    options.settings = {"output=-6", "resynth=1"};
    options.mappings = {"cc74=mix"};
    options.programs = {"1=breathy", "128 = to-cello"};
    options.midi_channels = {"1-3,10", "16"};
    options.mpe_zones = {"upper:7"};
    EngineConfig config = engine_config(options);

    CHECK(config.instrument == Instrument::harmonic);
    CHECK(config.timbres == Timbres{builtin_profile("violin"), builtin_profile("bassoon"), {}});
    CHECK(std::ranges::count(config.midi_map, 74, &MidiMapping::controller) == 1);
    CHECK(config.programs[1].settings[Parameter::output] == -6);
    CHECK(config.programs[1].timbres.target == builtin_profile("bassoon"));
    CHECK(config.programs[128].timbres.target == builtin_profile("cello"));
    CHECK(config.midi_setup.channels == 0b1000'0010'0000'0111);
    CHECK(config.midi_setup.upper_zone == 7);
}

TEST_CASE_FIXTURE(PresetFixture, "a wrong MIDI option is a wrong call, and an idle one is named") {
    for (const std::string option : {"--program=0=breathy", "--program=breathy", "--mpe=middle",
                                     "--midi-channel=17", "--midi-channel=4-2", "--target=celo"}) {
        CAPTURE(option);
        CHECK(run({"render", in, out, option}).status == 2);
    }
    CHECK(run({"render", in, out, "--set", "noise-model=wavelet"})
              .err.starts_with("teasel: noise-model acts on modelled noise"));
}

}  // namespace
}  // namespace teasel::test
