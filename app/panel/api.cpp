#include "app/panel/api.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <utility>
#include <vector>

#include "app/common/params.h"
#include "app/panel/capture.h"
#include "engine/midi/note_numbers.h"
#include "engine/settings/instrument.h"
#include "engine/support/text.h"
#include "io/preset/preset_file.h"

namespace teasel {
namespace {

using nlohmann::json;

/// One for each step of a MIDI knob.
constexpr int travel_steps = 128;
/// However many pages ask, the spectra are taken no more often than this.
constexpr std::chrono::milliseconds measure_interval{30};

void require(bool holds, const std::string& otherwise) {
    if (!holds) throw std::invalid_argument(otherwise);
}

/// With no more digits than the float has. JSON has no infinity, so `off` is null.
json number(float value) {
    return std::isfinite(value) ? json(*parse_number(format_number(value))) : json();
}

double tenths(double decibels) {
    return std::round(10 * std::clamp<double>(decibels, PartialMeter::floor_db, 999)) / 10;
}

json levels_json(const BandLevels& levels) {
    json both{{"partials", json::array()}, {"noise", json::array()}};
    for (const float level : levels.partials) both["partials"].push_back(tenths(level));
    for (const float level : levels.noise) both["noise"].push_back(tenths(level));
    return both;
}

json notes_json(const NoteSet& notes) {
    json numbers = json::array();
    for (int note = 0; note <= highest_note; ++note) {
        if (notes.contains(note)) numbers.push_back(note);
    }
    return numbers;
}

/// What `--instrument` would be given.
std::string_view instrument_name(const Preset& preset) {
    const bool by_profile = preset.instrument == Instrument::harmonic && preset.timbres.instrument;
    return by_profile ? profile_name(*preset.timbres.instrument) : name_of(*preset.instrument);
}

std::string text_field(const json& request, const std::string& name) {
    require(request.contains(name) && request[name].is_string(), in_quotes(name) + " must be text");
    return request[name];
}

bool is_null(const json& request, const std::string& name) {
    return request.contains(name) && request[name].is_null();
}

float value_from(const json& given, const ParameterInfo& info) {
    if (given.is_string()) return parse_value(info.id, given.get<std::string>());
    if (given.is_null() && info.minimum == gain_off) return gain_off;
    require(given.is_number() && given >= info.minimum && given <= info.maximum,
            std::string(info.name) + " goes from " + format_value(info.id, info.minimum) + " to " +
                format_value(info.id, info.maximum));
    return given.get<float>();
}

}  // namespace

PanelApi::PanelApi(Engine& engine, const EngineConfig& config, Taps& taps)
    : engine_(engine),
      taps_(taps),
      sample_rate_(config.sample_rate),
      tuning_hz_(config.tuning_hz),
      keys_(taps.midi, config.midi_setup),
      meter_(taps.input, taps.output, config.sample_rate, engine.latency()),
      measured_hz_(config.tuning_hz) {
    current_preset();
}

void PanelApi::update(const Reading& reading) {
    const std::scoped_lock lock(mutex_);
    reading_ = reading;
    if (reading.seconds > keys_held_at_ + lease_seconds) keys_.hold({});
    if (reading.seconds > watched_at_ + lease_seconds) learning_.reset();
    keys_.catch_up();
    finish_learning();
}

json PanelApi::params() {
    json document = json::parse(params_json());
    for (json& row : document["parameters"]) {
        const Parameter id = parse_parameter(row["name"].get<std::string>());
        for (int step = 0; step <= travel_steps; ++step) {
            row["travel"].push_back(number(value_at(id, static_cast<float>(step) / travel_steps)));
        }
    }
    return document;
}

json PanelApi::state() {
    const std::scoped_lock lock(mutex_);
    watched_at_ = reading_.seconds;
    const Preset preset = current_preset();
    const EngineStatus status = engine_.status();
    measure(status);

    json values;
    for (const ParameterInfo& info : parameter_table()) {
        values[std::string(info.name)] = number(preset.settings[info.id]);
    }
    json midi_map = json::array();
    for (const MidiMapping& mapping : *preset.midi_map) {
        midi_map.push_back({{"controller", format_controller(mapping.controller)},
                            {"parameter", describe(mapping.parameter).name}});
    }
    const auto& [played, target, second_target] = preset.timbres;
    const NoteRange range = preset.range.value_or(NoteRange{});
    return {{"values", std::move(values)},
            {"preset", preset.name},
            {"instrument", instrument_name(preset)},
            {"target", target ? profile_name(*target) : default_target},
            {"second_target", second_target ? json(profile_name(*second_target)) : json()},
            {"range", {range.lowest, range.highest}},
            {"midi_transpose", preset.midi_transpose.value_or(0)},
            {"midi_map", std::move(midi_map)},
            {"learning", learning_ ? json(describe(*learning_).name) : json()},
            {"keys", keys_.held()},
            {"tuning", tuning_hz_},
            {"hz", number(status.hz)},
            {"given_hz", number(status.given_hz)},
            {"chord", notes_json(status.chord)},
            {"confidence", number(status.confidence)},
            {"before", levels_json(levels_.before)},
            {"after", levels_json(levels_.after)},
            {"input_db", tenths(20 * std::log10(reading_.input_peak))},
            {"output_db", tenths(20 * std::log10(reading_.output_peak))},
            {"limited", reading_.limited},
            {"seconds", reading_.seconds},
            {"load", reading_.device.load},
            {"latency", reading_.latency},
            {"xruns", reading_.device.xruns}};
}

void PanelApi::set(const json& request) {
    Settings settings;
    std::vector<Parameter> named;
    for (const auto& [name, given] : request.items()) {
        const Parameter id = named.emplace_back(parse_parameter(name));
        settings.set(id, value_from(given, describe(id)));
    }
    for (const Parameter id : named) engine_.set(id, settings[id]);
}

void PanelApi::choose(const json& request) {
    const std::scoped_lock lock(mutex_);
    Preset next = current_preset();
    for (const auto& [role, given] : request.items()) {
        if (role == "instrument") {
            choose_instrument(next, std::array{text_field(request, role)},
                              [this](std::string_view name) { return known_profile(name); });
            continue;
        }
        require(role == "target" || role == "second_target",
                "choose an instrument, a target or a second_target, not " + in_quotes(role));
        (role == "target" ? next.timbres.target : next.timbres.second_target) =
            given.is_null() ? nullptr : known_profile(text_field(request, role));
    }
    engine_.set_instrument(*next.instrument, next.timbres.instrument);
    engine_.set_targets(next.timbres.target, next.timbres.second_target);
}

void PanelApi::capture(const json& request) {
    require(request.empty(), "capture takes an empty object");
    const std::scoped_lock one_at_a_time(capture_mutex_);
    const SharedProfile profile =
        capture_profile(taps_, sample_rate_, "played " + std::to_string(captures_ + 1));
    ++captures_;
    const std::scoped_lock lock(mutex_);
    engine_.set_targets(profile, current_preset().timbres.second_target);
    current_preset();
}

void PanelApi::set_notes(const json& request) {
    std::optional<NoteRange> range;
    std::optional<int> semitones;
    for (const auto& [name, given] : request.items()) {
        if (name == "range") {
            range = parse_range(text_field(request, name));
            continue;
        }
        require(name == "midi_transpose",
                "give a range or a midi_transpose, not " + in_quotes(name));
        semitones =
            parse_transposition(given.is_string() ? given.get<std::string>() : given.dump());
    }
    if (range) engine_.set_range(*range);
    if (semitones) engine_.set_midi_transpose(*semitones);
}

void PanelApi::load(const json& request) {
    engine_.load(named_preset(text_field(request, "name")));
}

void PanelApi::save(const json& request) {
    const std::scoped_lock lock(mutex_);
    const std::filesystem::path path = user_preset_path(text_field(request, "name"));
    const std::string name = path.stem().string();
    if (std::filesystem::exists(path) && request.value("replace", json()) != true) {
        throw Conflict("you already have a preset called " + in_quotes(name));
    }
    const auto renamed = [&] {
        Preset preset = engine_.preset();
        rename_preset(preset, name);
        return preset;
    };
    save_user_preset(renamed());
    engine_.load(renamed());  // Afresh: a knob may have turned while the disk was busy.
}

void PanelApi::learn(const json& request) {
    const std::scoped_lock lock(mutex_);
    if (is_null(request, "parameter")) {
        learning_.reset();
        return;
    }
    learning_ = parse_parameter(text_field(request, "parameter"));
    controls_heard_ = engine_.status().controls_heard;
    watched_at_ = reading_.seconds;
}

void PanelApi::forget(const json& request) {
    const std::scoped_lock lock(mutex_);
    const Parameter id = parse_parameter(text_field(request, "parameter"));
    MidiMap map = *engine_.preset().midi_map;
    std::erase_if(map, [id](const MidiMapping& mapping) { return mapping.parameter == id; });
    engine_.set_midi_map(std::move(map));
    if (learning_ == id) learning_.reset();
}

void PanelApi::hold(const json& request) {
    const auto is_note = [](const json& key) {
        return key.is_number_unsigned() && key <= highest_note;
    };
    const json keys = request.value("keys", json());
    require(keys.is_array() && keys.size() <= max_voices && std::ranges::all_of(keys, is_note),
            "'keys' must be a list of up to " + std::to_string(max_voices) + " MIDI note numbers");
    const std::scoped_lock lock(mutex_);
    keys_.set_midi_transpose(engine_.preset().midi_transpose.value_or(0));
    keys_.hold(keys);
    keys_held_at_ = reading_.seconds;
}

Preset PanelApi::current_preset() {
    Preset preset = engine_.preset();
    const auto& [played, target, second_target] = preset.timbres;
    for (const SharedProfile& profile : {played, target, second_target}) {
        if (profile) profiles_[std::string(profile_name(*profile))] = profile;
    }
    return preset;
}

SharedProfile PanelApi::known_profile(std::string_view name) const {
    const auto seen = profiles_.find(name);
    SharedProfile profile = seen != profiles_.end() ? seen->second : builtin_profile(name);
    require(profile != nullptr, "unknown profile " + in_quotes(name));
    return profile;
}

/// The knob and the parameter then belong to each other alone.
void PanelApi::finish_learning() {
    const EngineStatus status = engine_.status();
    if (!learning_ || status.controls_heard == controls_heard_) return;
    const MidiMapping learnt{status.last_controller, *std::exchange(learning_, std::nullopt)};
    MidiMap map = *engine_.preset().midi_map;
    std::erase_if(map, [&learnt](const MidiMapping& old) {
        return old.controller == learnt.controller || old.parameter == learnt.parameter;
    });
    apply_mapping(map, format_mapping(learnt));
    engine_.set_midi_map(std::move(map));
}

/// Between notes, the bands stay where they were, and show the noise that is left in them.
void PanelApi::measure(const EngineStatus& status) {
    const auto now = std::chrono::steady_clock::now();
    if (now < measured_at_ + measure_interval) return;
    measured_at_ = now;
    if (const float hz = status.hz > 0 ? status.hz : status.given_hz; hz > 0) measured_hz_ = hz;
    if (auto levels = meter_.measure(measured_hz_)) levels_ = std::move(*levels);
}

}  // namespace teasel
