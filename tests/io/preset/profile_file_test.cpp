#include "io/preset/profile_file.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

#include "engine/timbre/profile_data.h"
#include "engine/timbre/timbre_model.h"
#include "io/file/file_error.h"
#include "io/file/text_file.h"
#include "tests/support/temp_dir.h"

namespace teasel::test {
namespace {

using doctest::Contains;

constexpr const char* sample_path = TEASEL_SOURCE_DIR "/tests/io/samples/profile-1.json";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::string widened(const std::string& latin, std::size_t width, bool little_endian) {
    std::string wide(width * latin.size(), '\0');
    for (std::size_t n = 0; n < latin.size(); ++n) {
        wide[width * n + (little_endian ? 0 : width - 1)] = latin[n];
    }
    return wide;
}

TEST_CASE("a profile of version 1 means what the manual says") {
    const auto wave = [](int order, double hz) {
        return std::cos(order * std::numbers::pi * std::log(1 + hz / 200) / std::log(101));
    };
    const SharedProfile profile = find_profile(sample_path);
    CHECK(profile_name(*profile) == "hollow");

    const NoteTimbre soft = timbre_at(*profile, 220, 1);
    const double second =
        40 * (wave(1, 440) - wave(1, 220)) + 3 * (wave(2, 440) - wave(2, 220)) - 20;
    CHECK(std::abs(soft.partials[1] - soft.partials[0] - second) < 0.01);
    CHECK(std::abs(soft.noise[3] - (-70 + 10 * wave(1, 1000))) < 0.01);
    CHECK(std::abs(soft.loudness + 9) < 0.01);
    // A third of the way between two layers, and half of the way between two registers.
    CHECK(std::abs(timbre_at(*profile, 440, 2).loudness + 3) < 0.01);
}

TEST_CASE("a profile of version 1 has no motion, and is saved as version 1") {
    const SharedProfile profile = find_profile(sample_path);
    const NoteTimbre target = target_at(*profile, 300, 2);
    CHECK(target.partials == timbre_at(*profile, 300, 2).partials);
    CHECK(target.motion == Motion{});
    CHECK(profile_json(*profile).contains("\"version\": 1"));
}

TEST_CASE("a profile of version 2 means what the manual says, also when it is saved again") {
    const std::string text = read_file(TEASEL_SOURCE_DIR "/tests/io/samples/profile-2.json");
    const SharedProfile profile = parse_profile(profile_json(*parse_profile(text)));
    CHECK(profile_json(*profile).contains("\"version\": 2"));

    // Two thirds of the way from a layer with no motion.
    const Motion motion = timbre_at(*profile, 220, 3).motion;
    CHECK(motion.pulse == doctest::Approx(0.4));
    CHECK(motion.swell[3] == doctest::Approx(0.4));
    CHECK(motion.level_flutter[1][3] == doctest::Approx(2));
    CHECK(motion.phase_flutter[0][2] == doctest::Approx(0.2));
    CHECK(motion.start.seconds == doctest::Approx(0.04));
    CHECK(motion.start.partials[3] == doctest::Approx(-8));
    CHECK(motion.slur.noise == doctest::Approx(2));

    const auto quirk = [&](double hz) {
        const NoteTimbre with = target_at(*profile, hz, 4);
        const NoteTimbre without = timbre_at(*profile, hz, 4);
        return with.partials[2] - with.partials[0] - without.partials[2] + without.partials[0];
    };
    CHECK(std::abs(quirk(220) + 6) < 0.01);
    CHECK(std::abs(quirk(330)) < 0.01);
    CHECK(profile->data.body == std::vector<dsp::BodyMode>{{280, 0.2F, 4}, {460, 0.1F, -3}});

    CHECK_THROWS_WITH_AS(parse_profile(replaced(text, "\"ring\": 0.2", "\"ring\": 9")),
                         Contains("body[0].ring must be a number"), std::invalid_argument);
    CHECK_THROWS_WITH_AS(parse_profile(replaced(text, "[0, 0.1, 0.3,", "[")),
                         Contains("motion.swell must be a list of 8"), std::invalid_argument);
}

TEST_CASE("every built-in profile is under 300 KB") {
    for (const std::string_view name : builtin_profile_names())
        CHECK(profile_json(*builtin_profile(name)).size() < 300'000);
}

TEST_CASE("a profile reads the same however an editor saved it") {
    const std::string clean = read_file(sample_path);
    const std::string latin = replaced(replaced(clean, "é", "\xE9"), "\n", "\r\n");
    const TempDir dir;
    for (const std::string& bytes :
         {"\xEF\xBB\xBF" + clean, latin, replaced(clean, "\n", "\r"), widened(latin, 2, true),
          "\xFF\xFE" + widened(latin, 2, true), "\xFE\xFF" + widened(latin, 2, false),
          std::string("\xFF\xFE\0\0", 4) + widened(latin, 4, true)}) {
        CHECK(decode_text(bytes) == clean);
        write_file(dir / "saved.json", bytes);
        CHECK(profile_json(*find_profile(dir / "saved.json")) ==
              profile_json(*parse_profile(clean)));
    }
    CHECK(decode_text("").empty());
    CHECK_THROWS_AS(decode_text(std::string("RIFF\0\0\0\0", 8)), std::invalid_argument);
}

TEST_CASE("a damaged or newer profile is refused, with the place and the cause") {
    const auto check = [](const std::string& from, const std::string& to, const char* cause) {
        CHECK_THROWS_WITH_AS(parse_profile(replaced(read_file(sample_path), from, to)),
                             Contains(cause), std::invalid_argument);
    };
    check("\"version\": 1", "\"version\": 3", "needs a newer teasel");
    check("teasel-profile", "other", "not a profile");
    check("[0, 0, 3]", "[0, 0 3]", "line 3");
    check("[0, 0, 3]", "[0, 0, 3,]", "unexpected ']'");
    check("[0, 0, 3]", std::string(100000, '['), "too deep");
    check("[0, 25]", "[0, 1e30]", "registers[0].layers[1].partials[1] must be a number");
    check("[0, 25]", "[0, 1e999]", "too large");
    check("\"noise\": [-75]", "\"noise\": []", "registers[1].layers[0].noise must be a list");
    check("\"note\": 81", "\"note\": 57", "from low to high");
    check("\"dynamic\": 4", "\"dynamic\": 1", "from soft to loud");
    check("\"name\"", "\"title\"", "has no \"name\"");
    CHECK_THROWS_AS(parse_profile(""), std::invalid_argument);
    CHECK_THROWS_AS(parse_profile("[]"), std::invalid_argument);
}

TEST_CASE("a built-in profile is found by its name in any case, and a slip gets a hint") {
    CHECK(find_profile("Trumpet") == builtin_profile("trumpet"));
    CHECK_THROWS_WITH_AS(find_profile("clarnet"), Contains("'clarinet'"), std::invalid_argument);
    CHECK_THROWS_AS(find_profile("absent.json"), FileError);
}

}  // namespace
}  // namespace teasel::test
