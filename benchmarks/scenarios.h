// What the benchmark plays.
#pragma once

#include <string_view>
#include <vector>

#include "engine/engine.h"

namespace teasel::benchmark {

inline constexpr double sample_rate = 48000;

struct Scenario {
    std::string_view name;
    std::vector<int> notes;  ///< Played in turn, over and over.
    double note_seconds = 1;
    bool sends_midi = true;
    double sounding_share = 1;  ///< After this much of the run, the input is digital silence.
    double lookahead = 0;
    bool piano_chord = false;  ///< The notes are struck all at once, every `note_seconds`.
};

struct Performance {
    EngineConfig config;
    std::vector<float> sound;
    std::vector<MidiEvent> midi;  ///< Frames count from the start of the sound.
};

std::vector<Scenario> scenarios();
Performance perform(const Scenario& scenario, double seconds);

}  // namespace teasel::benchmark
