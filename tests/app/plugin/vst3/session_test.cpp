#include <doctest/doctest.h>
#include <pluginterfaces/vst/ivstunits.h>

#include <random>
#include <sstream>

#include "tests/app/plugin/vst3/insert.h"
#include "tests/app/program.h"
#include "tests/support/measures.h"

namespace teasel::test {
namespace {

const std::string samples = TEASEL_SOURCE_DIR "/tests/app/plugin/vst3/";

std::string texts_of(const Insert& insert) {
    std::string all;
    for (const vst::ParameterInfo& info : insert.parameters)
        all += title_of(info) + "=" + insert.text(title_of(info)) + "\n";
    return all;
}

TEST_CASE("the module exports the three symbols of a VST3, and brings no device library") {
    CHECK(Process({"nm", "--dynamic", "--defined-only", "--just-symbols", TEASEL_VST3_MODULE})
              .wait()
              .out == "GetPluginFactory\nModuleEntry\nModuleExit\n");
    const std::string needed = Process({"ldd", TEASEL_VST3_MODULE}).wait().out;
    CHECK(needed.contains("libfftw3"));
    for (const char* library : {"portaudio", "rtmidi", "libjack", "libasound", "libpulse",
                                "pipewire", "libav", "httplib", "gtk", "curl"})
        CHECK_MESSAGE(!needed.contains(library), library);
}

TEST_CASE("released parameters keep their order, identifiers and scales") {
    Insert insert;
    std::string now;
    for (const vst::ParameterInfo& info : insert.parameters) {
        if (title_of(info) == "Program") continue;
        now += std::to_string(info.id) + " " + title_of(info) + ":";
        for (const double position : {info.defaultNormalizedValue, 0.0, 0.3, 0.8, 1.0}) {
            insert.move(info.id, position);
            now += " [" + insert.text(title_of(info)) + "]";
        }
        now += "\n";
    }
    const std::string released = read_file(samples + "released_parameters.txt");
    REQUIRE(released.size() > 1000);
    CHECK(now.substr(0, released.size()) == released);
}

TEST_CASE("every parameter reads back its own text, and keeps its value for nonsense") {
    Insert insert;
    for (const vst::ParameterInfo& info : insert.parameters) {
        const std::string title = title_of(info);
        if (title == "Program") continue;
        for (const double position : {0.0, 0.37, 0.5, 0.9, 1.0}) {
            insert.move(info.id, position);
            const std::string shown = insert.text(title);
            insert.set(title, "nonsense");
            CHECK_MESSAGE(insert.text(title) == shown, title);
            insert.move(info.id, 1 - position);
            insert.set(title, shown);
            CHECK_MESSAGE(insert.text(title) == shown, title);
        }
    }
}

TEST_CASE("the presets are the host's programs, and override MIDI") {
    Insert insert;
    vst::ProgramListInfo list{};
    query<vst::IUnitInfo>(insert.controller(), vst::IUnitInfo_iid)->getProgramListInfo(0, list);
    CHECK(list.programCount >= 13);
    CHECK(insert.text("Program") == "neutral");

    CHECK(std::abs(gain_db(insert.play(tone(0.3), {{0, 0xB0, 74, 0}}), 8) + 24) < 0.5);
    insert.set("Program", "hollow");
    const Signal hollow = insert.play(tone(0.3));
    CHECK(insert.text("Even") == "off");
    CHECK(std::abs(gain_db(hollow, 7) - 2) < 0.2);
    CHECK(gain_db(hollow, 2) < -40);

    insert.set("Program", "to-cello");
    insert.play(tone(0.01));
    CHECK(insert.text("Target") == "cello");
    CHECK(insert.text("Even") == "0.0 dB");
}

TEST_CASE("any state comes back whole, in another instance") {
    std::mt19937 random(2);
    const Signal input = noisy_tone(0.4);
    for (int round = 0; round < 3; ++round) {
        Insert first;
        first.set("Program", "bright");
        first.play(tone(0.01));
        for (const vst::ParameterInfo& info : first.parameters) {
            if (title_of(info) != "Program")
                first.move(info.id, std::uniform_real_distribution(0.0, 1.0)(random));
        }
        first.set("Bypass", "off");
        first.play(tone(0.01));
        first.restart({.offline = true});
        const std::string state = first.save();

        Insert second({.offline = true});
        second.restore(state);
        CHECK(texts_of(second) == texts_of(first));
        CHECK(second.latency() == first.latency());
        CHECK(second.take_edits().empty());
        const Signal wanted = first.play(input);
        CHECK(error_db(wanted, delayed(input, first.latency())) > -20);
        CHECK(error_db(second.play(input), wanted) < -80);
        Insert third;
        third.restore(second.save());
        CHECK(third.save() == second.save());
    }
}

TEST_CASE("a stored session opens, and what cannot be read changes nothing") {
    const std::string stored = read_file(samples + "state-1.bin");
    Insert insert({.offline = true});
    insert.restore(stored);
    CHECK(insert.text("Program") == "hollow");
    CHECK(insert.text("Even") == "off");
    CHECK(insert.text("Partial 3") == "+4.5 dB");
    CHECK(insert.text("Second target") == "cello");
    CHECK(insert.latency() == 960);

    EngineConfig config;
    config.lookahead = 0.02;
    config.settings.set(Parameter::odd, 2);
    config.settings.set(Parameter::even, gain_off);
    config.settings.set(partial_parameter(3), 4.5F);
    config.settings.set(Parameter::morph, 1);
    config.timbres.target =
        parse_profile(read_file(TEASEL_SOURCE_DIR "/tests/io/samples/profile-1.json"));
    config.timbres.second_target = builtin_profile("cello");
    const Signal input = noisy_tone(0.4);
    CHECK(same_bits(insert.play(input), by_the_engine(config, input, {})));

    const std::string before = insert.save();
    std::string newer = Insert().save();
    newer.replace(newer.find("\"version\": 1"), 12, "\"version\": 9");
    for (const std::string& bad : {newer, stored.substr(0, stored.size() / 2), std::string("[]"),
                                   std::string("\xff\xfe\0\1", 4)}) {
        insert.restore(bad);
        CHECK(insert.save() == before);
    }
}

}  // namespace
}  // namespace teasel::test
