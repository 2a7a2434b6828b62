#include "app/common/engine_options.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "app/common/errors.h"
#include "app/common/messages.h"
#include "app/common/midi_options.h"
#include "engine/midi/note_numbers.h"
#include "engine/settings/instrument.h"
#include "engine/settings/mapping_text.h"
#include "engine/settings/players.h"
#include "engine/support/text.h"
#include "io/preset/preset_file.h"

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

Players parse_players(std::string_view text) {
    const std::string name = lower_case(trimmed(text));
    if (name == "each") return a_player_each;
    if (name == "one" || name == "auto") return {};
    throw UsageError("--players takes auto, one or each, not " + in_quotes(text));
}

/// The text on each side of the first `mark`. If there is none, the second is absent.
std::pair<std::string_view, std::optional<std::string_view>> split_at(std::string_view text,
                                                                      char mark) {
    const auto place = text.find(mark);
    if (place == std::string_view::npos) return {trimmed(text), std::nullopt};
    return {trimmed(text.substr(0, place)), trimmed(text.substr(place + 1))};
}

/// "3", "1-4", "1,10" or "all".
std::uint16_t parse_channels(std::string_view text) {
    if (lower_case(trimmed(text)) == "all") return UINT16_MAX;
    std::uint16_t channels = 0;
    for (std::optional<std::string_view> rest = text; rest;) {
        const auto [item, others] = split_at(*rest, ',');
        const auto [from, to] = split_at(item, '-');
        const int first = parse_integer(from).value_or(0);
        const int last = parse_integer(to.value_or(from)).value_or(0);
        if (first < 1 || last < first || last > midi_channels) {
            throw UsageError("--midi-channel takes channels from 1 to 16, such as 2 or 1-4, not " +
                             in_quotes(text));
        }
        for (int channel = first; channel <= last; ++channel) channels |= 1U << (channel - 1);
        rest = others;
    }
    return channels;
}

void add_zone(MidiSetup& setup, std::string_view text) {
    const std::string lower = lower_case(text);
    const auto [side, count] = split_at(lower, ':');
    const int members = count ? parse_integer(*count).value_or(0) : midi_channels - 1;
    if ((side != "lower" && side != "upper") || members < 1 || members >= midi_channels) {
        throw UsageError(
            "--mpe takes a zone with up to 15 members, such as lower or upper:7, not " +
            in_quotes(text));
    }
    (side == "lower" ? setup.lower_zone : setup.upper_zone) = members;
}

void apply_knobs(Preset& preset, const SoundOptions& options) {
    for (const auto& setting : options.settings) {
        if (setting.contains(".."))
            throw UsageError("only render takes a ramp such as " + in_quotes(setting));
        apply_setting(preset.settings, setting);
    }
    if (preset.midi_map) apply_mappings(*preset.midi_map, options.mappings);
    if (options.range) preset.range = parse_range(*options.range);
    if (options.midi_transpose)
        preset.midi_transpose = parse_transposition(*options.midi_transpose);
}

/// `--set`, `--map`, `--range` and `--midi-transpose` hold through every program, and `--target`
/// where a program names none.
void add_program(EngineConfig& config, const SoundOptions& options, std::string_view text) {
    const auto [digits, name] = split_at(text, '=');
    const int number = parse_integer(digits).value_or(0);
    if (!name || number < 1 || number > midi_programs) {
        throw UsageError(
            "--program takes a number from 1 to 128 and a preset, such as 1=breathy, not " +
            in_quotes(text));
    }
    Preset preset = find_preset(*name);
    apply_knobs(preset, options);
    if (!preset.timbres.target && !options.targets.empty()) {
        preset.timbres.target = config.timbres.target;
        preset.timbres.second_target = config.timbres.second_target;
    }
    config.programs[number] = std::move(preset);
}

bool is_mapped(const EngineConfig& config, Parameter id) {
    return std::ranges::count(config.midi_map, id, &MidiMapping::parameter) > 0;
}

bool in_use(const EngineConfig& config, Parameter id) {
    return config.settings[id] != describe(id).initial || is_mapped(config, id);
}

void mention_idle_noise_controls(const EngineConfig& config) {
    if (in_use(config, Parameter::resynth) || !config.programs.empty()) return;
    for (const ParameterInfo& info : parameter_table()) {
        if (info.group != ParameterGroup::noise || !in_use(config, info.id)) continue;
        mention(std::string(info.name) +
                " acts on modelled noise, and resynth is 0; add --set resynth=1");
    }
}

void mention_idle_targets(const EngineConfig& config, const EngineOptions& options) {
    const bool controlled = (options.live || options.midi_file) &&
                            (is_mapped(config, Parameter::morph) || !config.programs.empty());
    if (config.settings[Parameter::morph] == 0 && !controlled) {
        if (!options.targets.empty()) {
            mention("morph is 0, so the target is not heard; add --set morph=1");
        } else if (config.settings[Parameter::transpose] != 0) {
            mention("transpose moves the target, and morph is 0; add --set morph=1");
        }
    }
    if (in_use(config, Parameter::blend) && !config.timbres.second_target &&
        config.programs.empty())
        mention("blend leads to a second target; give --target twice");
    if (options.targets.size() == 2 && !in_use(config, Parameter::blend) && config.programs.empty())
        mention("blend is 0, so the second target is not heard; add --set blend=0.5");
}

}  // namespace

Preset chosen_preset(const SoundOptions& options) {
    Preset preset = options.preset ? find_preset(*options.preset) : Preset{};
    if (!options.instruments.empty()) choose_instrument(preset, options.instruments, options.find);
    if (const auto& targets = options.targets; !targets.empty()) {
        if (targets.size() > 2) throw UsageError("--target may be given once, or twice to blend");
        preset.timbres.target = options.find(targets.front());
        preset.timbres.second_target = targets.size() == 2 ? options.find(targets.back()) : nullptr;
    }
    if (!options.mappings.empty() && !preset.midi_map) preset.midi_map = default_midi_map();
    apply_knobs(preset, options);
    return preset;
}

EngineConfig engine_config(const EngineOptions& options) {
    EngineConfig config;
    config.tuning_hz = parse_tuning(options.tuning);
    config.lookahead = parse_lookahead(options.lookahead);
    config.dispersion = parse_dispersion(options.dispersion);
    config.allpass_order = options.order;
    config.players = parse_players(options.players);
    for (const auto& note : options.notes) {
        config.held_hz.push_back(parse_note_hz(note, config.tuning_hz));
    }
    for (const auto& hz : options.hz) config.held_hz.push_back(parse_hz(hz));
    apply_preset(config, chosen_preset(options));
    for (const auto& text : options.midi_channels)
        config.midi_setup.channels |= parse_channels(text);
    for (const auto& zone : options.mpe_zones) add_zone(config.midi_setup, zone);
    for (const auto& program : options.programs) add_program(config, options, program);
    mention_idle_noise_controls(config);
    mention_idle_targets(config, options);
    return config;
}

bool leaves_players_open(const EngineOptions& options) {
    return lower_case(trimmed(options.players)) == "auto";
}

MidiSequence midi_sequence(const EngineOptions& options) {
    check_midi_options(options);
    return options.midi_file ? read_midi(options, std::filesystem::path(*options.midi_file))
                             : MidiSequence{};
}

std::string transposition_advice(int interval, int midi_transpose) {
    const int size = std::abs(interval);
    return "the sound is " + std::to_string(size) + (size == 1 ? " semitone " : " semitones ") +
           (interval > 0 ? "above" : "below") +
           " its MIDI, and is followed by ear; add --midi-transpose " +
           std::to_string(midi_transpose + interval) + " to make MIDI of use";
}

}  // namespace teasel
