#include "io/sound/sound_file.h"

#include <doctest/doctest.h>

#include <cmath>
#include <limits>

#include "io/file/file_error.h"
#include "tests/support/signals.h"
#include "tests/support/temp_dir.h"

namespace teasel::test {
namespace {

namespace fs = std::filesystem;
using enum SampleType;

/// Both extremes of a word of `bits`, and its smallest steps.
Signal extreme_levels(int bits) {
    const float step = std::ldexp(1.0F, 1 - bits);
    return {-1, 1 - step, 0, step, -step, 0.5F + step, step - 1, 0.25F};
}

TEST_CASE("every sample type comes back exactly from every lossless format") {
    const TempDir dir;
    const std::pair<SampleType, int> types[] = {{int8, 8},   {int16, 16},   {int24, 24},
                                                {int32, 24}, {float32, 24}, {float64, 24}};
    for (const std::string name : {"a.wav", "a.aiff", "a.caf", "a.w64", "a.rf64", "é b.FLAC"}) {
        for (const auto& [type, bits] : types) {
            INFO(name, ", type ", static_cast<int>(type));
            Sound sound{{44100, 2, type}, extreme_levels(bits)};
            write_sound(dir / name, sound);

            if (name.ends_with("FLAC")) sound.format.sample_type = std::min(type, int24);
            const Sound back = read_sound(dir / name);
            CHECK(back.format == sound.format);
            CHECK(back.samples == sound.samples);
        }
    }
}

TEST_CASE("a lossy format keeps the length and the level") {
    const TempDir dir;
    const Signal tone = harmonic_tone(48000, 0.5, 440, 1);
    for (const std::string name : {"a.ogg", "a.opus", "a.mp3"}) {
        CAPTURE(name);
        write_sound(dir / name, {{48000, 1, int16}, tone});
        const Signal back = read_sound(dir / name).samples;
        CHECK(back.size() == tone.size());
        CHECK(std::abs(level_db(back) - level_db(tone)) < 0.5);
    }
}

TEST_CASE("a file holds no time of day, so equal sounds give equal files") {
    const TempDir dir;
    for (const std::string name : {"a.wav", "a.aiff", "a.rf64"}) {
        write_sound(dir / name, {{}, {0.5F}});
        CHECK(!read_file(dir / name).contains("PEAK"));
        CHECK(read_sound(dir / name).samples == Signal{0.5F});
    }
}

TEST_CASE("a WAV file that is expected to pass 4 GB starts as RF64") {
    const TempDir dir;
    SoundWriter writer(dir / "a.wav", {}, SoundWriter::Mode::whole, std::uint64_t{1} << 30U);
    writer.write(Signal{0.5F});
    writer.finish();
    // Having stayed small, it is plain WAV, and the room for RF64's sizes is left over.
    CHECK(read_file(dir / "a.wav").substr(8, 8) == "WAVEJUNK");
    CHECK(read_sound(dir / "a.wav").samples == Signal{0.5F});
}

TEST_CASE("a minute of sound may be written to Ogg in one piece") {
    const TempDir dir;
    const Signal silence(std::size_t{48000} * 60);
    write_sound(dir / "a.ogg", {{}, silence});
    CHECK(SoundReader(dir / "a.ogg").frames() == silence.size());
}

TEST_CASE("an empty sound makes a file that opens") {
    const TempDir dir;
    for (const std::string name : {"a.wav", "a.aiff", "a.flac", "a.ogg"}) {
        CAPTURE(name);
        write_sound(dir / name, {});
        CHECK(read_sound(dir / name).samples.empty());
    }
}

TEST_CASE("the pad after an odd number of bytes is not taken for a sample") {
    const TempDir dir;
    for (const std::string name : {"a.wav", "a.aiff", "a.caf", "a.w64", "a.rf64"}) {
        for (const SampleType type : {int8, int24}) {
            INFO(name, ", type ", static_cast<int>(type));
            write_sound(dir / name, {{48000, 1, type}, Signal(3, 0.5)});
            CHECK(read_sound(dir / name).samples.size() == 3);
        }
    }
}

TEST_CASE("a float file is never limited") {
    const TempDir dir;
    const Signal wild{1e30F, -7, std::numeric_limits<float>::denorm_min()};
    write_sound(dir / "a.wav", {{}, wild});
    CHECK(read_sound(dir / "a.wav").samples == wild);
}

TEST_CASE("an integer file is clipped, and the overloads are counted") {
    const TempDir dir;
    SoundWriter writer(dir / "a.wav", {48000, 1, int16});
    writer.write(Signal{1.5, -1e30F, 1, -1, std::numeric_limits<float>::quiet_NaN()});
    writer.finish();
    constexpr float top = 32767.0F / 32768;
    CHECK(read_sound(dir / "a.wav").samples == Signal{top, -1, top, -1, 0});
    CHECK(writer.clipped_samples() == 2);
}

TEST_CASE("a writer that does not finish changes nothing") {
    const TempDir dir;
    write_file(dir / "a.wav", "precious");
    SoundWriter(dir / "a.wav", {}).write(Signal(100));
    CHECK(dir.listing() == "a.wav");
    CHECK(read_file(dir / "a.wav") == "precious");
}

TEST_CASE("replacing a file keeps its permissions and a link to it" * doctest::skip(on_windows)) {
    const TempDir dir;
    const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
    write_file(dir / "a.wav", "old");
    fs::permissions(dir / "a.wav", private_file);
    fs::create_symlink("a.wav", dir / "link.wav");

    write_sound(dir / "link.wav", {{}, {0.5}});
    CHECK(fs::is_symlink(dir / "link.wav"));
    CHECK(fs::status(dir / "a.wav").permissions() == private_file);
    CHECK(read_sound(dir / "a.wav").samples == Signal{0.5});
}

TEST_CASE("a recording can be read after every write, and outlives its writer") {
    const TempDir dir;
    for (const std::string name : {"a.wav", "a.aiff", "a.caf"}) {
        CAPTURE(name);
        {
            SoundWriter writer(dir / name, {48000, 2}, SoundWriter::Mode::recording);
            for (std::size_t pieces = 1; pieces <= 3; ++pieces) {
                writer.write(Signal(200, 0.5));
                CHECK(read_sound(dir / name).samples == Signal(200 * pieces, 0.5));
            }
        }
        CHECK(read_sound(dir / name).samples == Signal(600, 0.5));
    }
    CHECK(read_file(dir / "a.wav").starts_with("RIFF"));
}

TEST_CASE("a compressed recording is whole once it is finished") {
    const TempDir dir;
    const Signal piece = harmonic_tone(48000, 0.1, 440, 1);
    for (const std::string name : {"a.flac", "a.ogg", "a.mp3"}) {
        CAPTURE(name);
        SoundWriter writer(dir / name, {}, SoundWriter::Mode::recording);
        for (int n = 0; n < 3; ++n) writer.write(piece);
        writer.finish();
        CHECK(read_sound(dir / name).samples.size() == 3 * piece.size());
    }
}

TEST_CASE("what cannot be read or written is refused, and leaves nothing") {
    const TempDir dir;
    write_file(dir / "text.wav", "this is not a sound file at all");
    fs::create_directory(dir / "folder.wav");

    CHECK_THROWS_AS(read_sound(dir / "absent.wav"), FileError);
    CHECK_THROWS_AS(read_sound(dir / "text.wav"), FileError);
    CHECK_THROWS_AS(read_sound(dir / "folder.wav"), FileError);
    CHECK_THROWS_AS(write_sound(dir / "folder.wav", {}), FileError);
    CHECK_THROWS_AS(write_sound(dir / "absent/a.wav", {}), FileError);
    CHECK_THROWS_AS(write_sound(dir / "a.txt", {}), FileError);
    CHECK_THROWS_AS(write_sound(dir / "a.mp3", {{48000, 6}, {}}), FileError);
    CHECK_THROWS_AS(write_sound(dir / "a.opus", {{44100, 1}, {}}), FileError);
    CHECK(dir.listing() == "folder.wav text.wav");
}

}  // namespace
}  // namespace teasel::test
