// A preset as TOML. docs/playing/presets.md describes the format.
#include <toml++/toml.h>

#include <map>
#include <sstream>

#include "engine/midi/note_numbers.h"
#include "engine/settings/instrument.h"
#include "engine/support/text.h"
#include "io/preset/preset_file.h"

namespace teasel {
namespace {

std::string toml_string(std::string_view text, toml::format_flags flags = {}) {
    std::ostringstream out;
    out << toml::toml_formatter(toml::value<std::string>(std::string(text)),
                                flags | toml::format_flags::allow_unicode_strings);
    return out.str();
}

std::string list_line(std::string_view key, const std::vector<std::string>& texts) {
    std::string list;
    for (const std::string& text : texts) list += (list.empty() ? "" : ", ") + toml_string(text);
    return std::string(key) + " = " + (texts.size() == 1 ? list : "[" + list + "]") + "\n";
}

std::string parameter_lines(const Settings& settings) {
    std::string lines;
    for (const ParameterInfo& info : parameter_table()) {
        if (settings[info.id] == info.initial) continue;
        const std::string text = format_value(info.id, settings[info.id]);
        lines.append(info.name).append(" = ");
        lines.append(parse_number(text) ? text : toml_string(text)).append("\n");
    }
    return lines;
}

/// The default mappings are written too, so that the file shows every control.
std::string midi_lines(const MidiMap& map) {
    std::map<std::uint8_t, std::vector<std::string>> targets;
    for (const MidiMapping& mapping : map) {
        const std::string text = format_mapping(mapping);
        targets[mapping.controller].push_back(text.substr(text.find('=') + 1));
    }
    for (const MidiMapping& standard : default_midi_map())
        targets.try_emplace(standard.controller, 1, "none");
    std::string lines;
    for (const auto& [controller, texts] : targets)
        lines += list_line(format_controller(controller), texts);
    return lines;
}

}  // namespace

std::string preset_toml(const Preset& preset) {
    std::string profiles;
    const auto reference = [&profiles](const SharedProfile& profile, const std::string& key) {
        if (builtin_profile(profile_name(*profile)) == profile)
            return std::string(profile_name(*profile));
        using enum toml::format_flags;
        const std::string json = profile_json(*profile);
        // toml++ would put it between three apostrophes even if it held three.
        const toml::format_flags literal = !json.contains("'''") ? allow_literal_strings : none;
        profiles += key + " = " + toml_string(json, literal | allow_multi_line_strings) + "\n";
        return key;
    };

    std::string text = "version = " + std::to_string(preset_version) + "\n";
    if (!preset.name.empty()) text += list_line("name", {preset.name});
    if (!preset.description.empty()) text += list_line("description", {preset.description});

    const auto& [played, target, second_target] = preset.timbres;
    if (preset.instrument) {
        std::vector<std::string> names;
        if (!played || preset.instrument != Instrument::harmonic)
            names.emplace_back(name_of(*preset.instrument));
        if (played) names.push_back(reference(played, "my-instrument"));
        text += list_line("instrument", names);
    }
    if (target || second_target) {
        std::vector<std::string> names{target ? reference(target, "my-target")
                                              : std::string(default_target)};
        if (second_target) names.push_back(reference(second_target, "my-second-target"));
        text += list_line("target", names);
    }
    if (preset.range) text += list_line("range", {format_range(*preset.range)});
    if (preset.midi_transpose)
        text += "midi-transpose = " + std::to_string(*preset.midi_transpose) + "\n";

    text += "\n[parameters]\n" + parameter_lines(preset.settings);
    if (preset.midi_map) text += "\n[midi]\n" + midi_lines(*preset.midi_map);
    if (!profiles.empty()) text += "\n[profiles]\n" + profiles;
    return text;
}

}  // namespace teasel
