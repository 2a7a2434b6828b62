#include "app/engine_options.h"

#include <algorithm>
#include <iostream>
#include <string_view>

#include "app/errors.h"
#include "engine/instrument.h"
#include "engine/pitch.h"
#include "engine/text.h"
#include "io/midi_file.h"

namespace teasel {
namespace {

/// A number that may be followed by its unit.
std::optional<double> parse_quantity(std::string_view typed, std::string_view unit) {
    const std::string lower = lower_case(trimmed(typed));
    std::string_view text = lower;
    take_suffix(text, unit);
    return parse_number(trimmed(text));
}

double parse_tuning(std::string_view text) {
    const std::optional<double> hz = parse_quantity(text, "hz");
    if (hz && *hz >= 220 && *hz <= 880) return *hz;
    throw UsageError("--tuning takes A4 in Hz, from 220 to 880, not " + in_quotes(text));
}

double parse_hz(std::string_view text) {
    const std::optional<double> hz = parse_quantity(text, "hz");
    if (hz && *hz >= min_pitch_hz) return *hz;
    throw UsageError("--hz takes a pitch of " + format_number(min_pitch_hz) + " Hz or more, not " +
                     in_quotes(text));
}

double parse_note_hz(std::string_view text, double tuning_hz) {
    const double hz = note_hz(parse_note(text), tuning_hz);
    if (hz >= min_pitch_hz) return hz;
    throw UsageError("note " + in_quotes(text) + " is below the lowest pitch, " +
                     format_number(min_pitch_hz) + " Hz");
}

/// In seconds.
double parse_lookahead(std::string_view text) {
    if (lower_case(trimmed(text)) == "auto") return full_lookahead;
    const std::optional<double> milliseconds = parse_quantity(text, "ms");
    if (milliseconds && *milliseconds >= 0) return std::min(*milliseconds / 1000, full_lookahead);
    throw UsageError("--lookahead takes milliseconds, from 0, or 'auto', not " + in_quotes(text));
}

void mention_idle_noise_controls(const EngineConfig& config) {
    using enum Parameter;
    const auto raises_resynth = [](MidiMapping mapping) { return mapping.parameter == resynth; };
    if (config.settings[resynth] > 0 || std::ranges::any_of(config.midi_map, raises_resynth))
        return;
    for (const Parameter id :
         {noise_tuned, noise_pitch, noise_formant, noise_focus, noise_adaptive}) {
        const ParameterInfo& info = describe(id);
        const bool mapped = std::ranges::count(config.midi_map, id, &MidiMapping::parameter) > 0;
        if (config.settings[id] == info.initial && !mapped) continue;
        std::cerr << "teasel: " << info.name
                  << " acts on modelled noise, and resynth is 0; add --set resynth=1\n";
    }
}

}  // namespace

EngineConfig engine_config(const EngineOptions& options) {
    EngineConfig config;
    config.tuning_hz = parse_tuning(options.tuning);
    config.lookahead = parse_lookahead(options.lookahead);
    config.instrument = parse_instrument(options.instrument);
    config.dispersion = parse_dispersion(options.dispersion);
    config.allpass_order = options.order;
    for (const auto& note : options.notes) {
        config.held_hz.push_back(parse_note_hz(note, config.tuning_hz));
    }
    for (const auto& hz : options.hz) config.held_hz.push_back(parse_hz(hz));
    for (const auto& setting : options.settings) apply_setting(config.settings, setting);
    for (const auto& mapping : options.mappings) apply_mapping(config.midi_map, mapping);
    mention_idle_noise_controls(config);
    return config;
}

MidiSequence midi_sequence(const EngineOptions& options) {
    return options.midi_file ? read_midi_file(*options.midi_file) : MidiSequence{};
}

}  // namespace teasel
