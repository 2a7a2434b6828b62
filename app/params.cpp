#include "app/params.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <string_view>
#include <vector>

#include "engine/instrument.h"
#include "engine/parameters.h"

namespace teasel {
namespace {

std::string_view unit_name(Unit unit) {
    switch (unit) {
        case Unit::gain:
        case Unit::decibels:
            return "dB";
        case Unit::cents:
            return "cents";
        case Unit::semitones:
            return "semitones";
        case Unit::factor:
            return "factor";
        case Unit::fraction:
            return "fraction";
        case Unit::toggle:
            return "toggle";
        case Unit::stiffness:
            return "B";
        case Unit::steps:
            return "steps";
        case Unit::choice:
            return "choice";
    }
    return {};
}

std::vector<int> default_controllers(Parameter id) {
    std::vector<int> controllers;
    for (const MidiMapping& mapping : default_midi_map()) {
        if (mapping.parameter == id) controllers.push_back(mapping.controller);
    }
    return controllers;
}

std::string range_text(const ParameterInfo& info) {
    const std::string least = format_value(info.id, info.minimum);
    const std::string most = format_value(info.id, info.maximum);
    if (info.unit == Unit::stiffness) return least + ", 0 to " + most;
    return least + (info.unit == Unit::toggle ? ", " : " to ") + most;
}

using Row = std::vector<std::string>;

Row row_for(const ParameterInfo& info) {
    std::string midi;
    for (const int controller : default_controllers(info.id)) {
        midi += (midi.empty() ? "cc" : " cc") + std::to_string(controller);
    }
    return {std::string(info.name), format_value(info.id, info.initial), range_text(info), midi,
            std::string(info.meaning)};
}

std::string aligned(const std::vector<Row>& rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const Row& row : rows) {
        for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], row[n].size());
    }
    std::string text;
    for (const Row& row : rows) {
        for (std::size_t n = 0; n + 1 < row.size(); ++n) {
            text.append(row[n]).append(widths[n] - row[n].size() + 2, ' ');
        }
        text.append(row.back()).append("\n");
    }
    return text;
}

std::vector<Row> instrument_rows() {
    std::vector<Row> rows{{"instrument", "meaning"}};
    for (const InstrumentInfo& info : instrument_table()) {
        rows.push_back({std::string(info.name), std::string(info.meaning)});
    }
    return rows;
}

}  // namespace

std::string params_table() {
    std::vector<Row> rows{{"name", "default", "range", "MIDI", "meaning"}};
    for (const ParameterInfo& info : parameter_table()) {
        if (info.id <= Parameter::first_partial) rows.push_back(row_for(info));
    }
    // The partials come last, and one row stands for them all.
    rows.back().front() = "partial.N";
    rows.back().back() += ", with N from 1 to " + std::to_string(named_partials);
    return aligned(rows) + "\n" + aligned(instrument_rows());
}

std::string params_json() {
    nlohmann::ordered_json document;
    for (const ParameterInfo& info : parameter_table()) {
        document["parameters"].push_back({
            {"name", info.name},
            {"unit", unit_name(info.unit)},
            {"default", info.initial},
            {"minimum", info.minimum},  // JSON has no infinity, so `off` is null.
            {"maximum", info.maximum},
            {"controllers", default_controllers(info.id)},
            {"meaning", info.meaning},
        });
    }
    for (const InstrumentInfo& info : instrument_table()) {
        document["instruments"].push_back({{"name", info.name}, {"meaning", info.meaning}});
    }
    return document.dump(2) + "\n";
}

}  // namespace teasel
