#include "benchmarks/scenarios.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

#include "dsp/stiff_string.h"
#include "engine/pitch.h"
#include "tests/support/instrument.h"

namespace teasel::benchmark {
namespace {

// Nothing is neutral, so no part of the chain can be skipped.
Settings whole_chain() {
    Settings settings;
    for (int number = 1; number <= named_partials; ++number) {
        settings.set(partial_parameter(number), 6 * std::sin(static_cast<float>(number)));
    }
    settings.set(Parameter::even, -3);
    settings.set(Parameter::brightness, 3);
    settings.set(Parameter::noise, 6);
    settings.set(Parameter::resynth, 1);
    return settings;
}

// A sawtooth with vibrato and bow noise.
test::Signal bowed(const test::Curve& hz, double seconds) {
    const test::Curve shake = test::vibrato(1, 10);
    const test::Signal tone =
        test::synthesise({.hz = [&](double time) { return hz(time) * shake(time); },
                          .seconds = seconds,
                          .rate = sample_rate});
    return test::mixed(tone,
                       test::at_level(test::pink_noise(tone.size()), test::level_db(tone) - 30));
}

void add_string(int note, std::span<float> sound) {
    const dsp::StiffString string{note_hz(note + 0.05, 440) / sample_rate, 3e-4};
    for (int k = 1; string.partial(k) < 0.25; ++k) {
        const auto turn = std::polar(std::exp(-(1 + k / 8.0) / sample_rate),
                                     2 * std::numbers::pi * string.partial(k));
        auto phasor = std::polar(0.02 / k, 1.0 * k * k);
        for (float& sample : sound) sample += static_cast<float>((phasor *= turn).real());
    }
}

// Each strike is a semitone from the last, so that it needs new voices.
void strike_chords(const Scenario& scenario, double seconds, Performance& performance) {
    performance.config.instrument = Instrument::piano;
    performance.sound = test::white_noise(static_cast<std::size_t>(seconds * sample_rate), 1e-4);
    const auto length = static_cast<std::size_t>(scenario.note_seconds * sample_rate);
    for (std::size_t start = 0; start < performance.sound.size(); start += length) {
        const auto frame = static_cast<std::uint32_t>(start);
        const auto ringing = std::span(performance.sound).subspan(start);
        performance.midi.push_back({frame, 0xB0, 123, 0});
        for (const int note : scenario.notes) {
            const auto key = static_cast<std::uint8_t>(note + start / length % 2);
            performance.midi.push_back({frame, 0x90, key, 90});
            add_string(key, ringing.first(std::min(length, ringing.size())));
        }
    }
}

}  // namespace

std::vector<Scenario> scenarios() {
    const std::vector<int> line{48, 55, 36, 64, 72, 43, 60, 84};
    const std::vector<int> chord{36, 43, 48, 52, 55, 60, 64, 67, 72, 76};
    return {
        {.name = "steady C3", .notes = {48}},
        {.name = "note changes", .notes = line, .note_seconds = 0.12},
        {.name = "lowest note, A0", .notes = {21}},
        {.name = "highest note, C8", .notes = {108}},
        {.name = "following the audio", .notes = line, .note_seconds = 0.25, .sends_midi = false},
        {.name = "silence after a note", .notes = {48}, .sounding_share = 0.05},
        {.name = "full lookahead", .notes = {48}, .lookahead = full_lookahead},
        {.name = "ten-note piano chord", .notes = chord, .piano_chord = true},
        {.name = "the same, lookahead",
         .notes = chord,
         .lookahead = full_lookahead,
         .piano_chord = true},
    };
}

Performance perform(const Scenario& scenario, double seconds) {
    Performance performance;
    performance.config.sample_rate = sample_rate;
    performance.config.lookahead = scenario.lookahead;
    performance.config.settings = whole_chain();
    if (scenario.piano_chord) {
        strike_chords(scenario, seconds, performance);
        return performance;
    }

    std::vector<double> pitches;
    int held = -1;
    for (std::size_t i = 0; i * scenario.note_seconds < seconds; ++i) {
        const int note = scenario.notes[i % scenario.notes.size()];
        pitches.push_back(note_hz(note, performance.config.tuning_hz));
        if (!scenario.sends_midi || note == held) continue;
        const auto frame = static_cast<std::uint32_t>(i * scenario.note_seconds * sample_rate);
        if (held >= 0)
            performance.midi.push_back({frame, 0x80, static_cast<std::uint8_t>(held), 0});
        performance.midi.push_back({frame, 0x90, static_cast<std::uint8_t>(note), 90});
        held = note;
    }
    performance.sound = bowed(test::legato(pitches, scenario.note_seconds, 0.01),
                              scenario.sounding_share * seconds);
    performance.sound.resize(static_cast<std::size_t>(seconds * sample_rate));
    return performance;
}

}  // namespace teasel::benchmark
