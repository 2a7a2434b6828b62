// The options that every command with an engine takes, as typed, and what they mean.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/engine.h"
#include "io/midi_sequence.h"

namespace teasel {

struct EngineOptions {
    std::optional<std::string> midi_file;
    std::vector<std::string> notes;
    std::vector<std::string> hz;
    std::string instrument = "harmonic";
    std::string dispersion = "auto";
    std::string tuning = "440";
    std::string lookahead = "auto";  ///< A live command sets "0" before it adds these options.
    std::optional<int> order;
    std::vector<std::string> settings;
    std::vector<std::string> mappings;
};

/// All but the rate and the channels, which the caller fills in. Throws UsageError.
EngineConfig engine_config(const EngineOptions& options);

/// The events of `--midi`, or none.
MidiSequence midi_sequence(const EngineOptions& options);

}  // namespace teasel
