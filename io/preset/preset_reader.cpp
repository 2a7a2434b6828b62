// A preset from TOML. docs/playing/presets.md describes the format.
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <stdexcept>
#include <utility>

#include "engine/midi/note_numbers.h"
#include "engine/settings/instrument.h"
#include "engine/settings/mapping_text.h"
#include "engine/support/text.h"
#include "io/file/text_file.h"
#include "io/preset/preset_file.h"
#include "io/preset/profile_file.h"

namespace teasel {
namespace {

namespace fs = std::filesystem;

constexpr auto top_keys =
    std::to_array<std::string_view>({"version", "name", "description", "instrument", "target",
                                     "range", "midi-transpose", "parameters", "midi", "profiles"});

/// It gives its line already.
class PlacedError : public std::invalid_argument {
public:
    PlacedError(const toml::source_region& place, const std::string& cause)
        : std::invalid_argument("line " + std::to_string(place.begin.line) + ": " + cause) {}
};

/// Runs `read`, and gives any failure the line of `node`.
void at_line_of(const toml::node& node, auto read) {
    try {
        read();
    } catch (const PlacedError&) {
        throw;
    } catch (const std::invalid_argument& error) {
        throw PlacedError(node.source(), error.what());
    } catch (const std::runtime_error& error) {
        throw PlacedError(node.source(), error.what());
    }
}

/// toml++ limits the nesting of values but not of dotted keys, and frees both by recursion.
void limit_dotted_keys(std::string_view text) {
    constexpr int most_dots = 2000;
    const auto is_digit = [text](std::size_t n) {
        return n < text.size() && text[n] >= '0' && text[n] <= '9';
    };
    int dots = 0;
    bool after_dot = false;
    for (std::size_t n = 0; n < text.size(); ++n) {
        if (text[n] == ',' || text[n] == '\n') after_dot = false;
        if (text[n] != '.') continue;
        const bool decimal_point = !after_dot && is_digit(n - 1) && is_digit(n + 1);
        if (!decimal_point && ++dots > most_dots)
            throw std::invalid_argument("its keys are nested too deeply");
        after_dot = true;
    }
}

/// Where the text in quotes that starts at `first` ends.
std::size_t past_quotes(std::string_view text, std::size_t first) {
    const char mark = text[first];
    const std::size_t marks = text.substr(first, 3) == std::string(3, mark) ? 3 : 1;
    const std::string_view closing = text.substr(first, marks);
    std::size_t n = first + marks;
    while (n < text.size() && text.substr(n, marks) != closing)
        n += mark == '"' && text[n] == '\\' ? 2 : 1;
    // Up to two more marks belong to the text.
    return marks == 3 ? text.find_first_not_of(mark, n) : n + 1;
}

/// Each value costs toml++ fifty times the two bytes that it may take in the file.
void limit_entries(std::string_view text) {
    constexpr int most_entries = 20000;
    int entries = 0;
    for (std::size_t n = 0; n < text.size();) {
        const char letter = text[n];
        if (letter == '#') {
            n = text.find('\n', n);
        } else {
            n = letter == '"' || letter == '\'' ? past_quotes(text, n) : n + 1;
        }
        if ((letter == ',' || letter == '=' || letter == ']') && ++entries > most_entries)
            throw std::invalid_argument("it has over " + std::to_string(most_entries) + " entries");
    }
}

toml::table parse_toml(std::string_view text) {
    limit_entries(text);
    limit_dotted_keys(text);
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        std::string cause(error.description());
        const bool in_value = !cause.contains("redefine") && !cause.contains("header");
        // What comes before the colon is only the parser's own state.
        if (const auto colon = cause.find(": "); colon != std::string::npos)
            cause.erase(0, colon + 2);
        std::ranges::replace(cause, '\n', ' ');
        if (in_value) cause += "; write KEY = NUMBER or KEY = \"TEXT\"";
        throw PlacedError(error.source(), cause);
    }
}

const std::string& text_of(const toml::node& node, std::string_view key) {
    if (const auto* text = node.as_string()) return text->get();
    throw PlacedError(node.source(), std::string(key) + " takes text in quotes");
}

const toml::table& table_of(const toml::node& node, std::string_view key) {
    if (const auto* table = node.as_table()) return *table;
    throw PlacedError(node.source(), "write [" + std::string(key) + "] on a line of its own");
}

/// One text stands for a list of one.
std::vector<std::string> texts_of(const toml::node& node, std::string_view key) {
    if (!node.is_array()) return {text_of(node, key)};
    std::vector<std::string> texts;
    for (const toml::node& item : *node.as_array()) texts.push_back(text_of(item, key));
    return texts;
}

/// As it would be typed after `--set`.
std::string typed_value(const toml::node& node, std::string_view key) {
    if (const auto* position = node.as_boolean()) return position->get() ? "on" : "off";
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (const auto* number = node.as_floating_point()) {
        std::array<char, 32> digits{};
        char* first = digits.data();
        return {first, std::to_chars(first, first + digits.size(), number->get()).ptr};
    }
    if (node.is_string()) return text_of(node, key);
    throw std::invalid_argument(std::string(key) + " takes a number, or text in quotes");
}

bool is_top_key(std::string_view key) {
    return std::ranges::count(top_keys, key) > 0;
}

void refuse_misplaced(std::string_view key) {
    if (is_top_key(key))
        throw std::invalid_argument(std::string(key) + " belongs above the first [table]");
}

void check_version(const toml::node& node) {
    const std::optional<double> version = parse_number(typed_value(node, "version"));
    if (version > preset_version) {
        throw std::invalid_argument("it needs a newer teasel; this one reads presets of version " +
                                    std::to_string(preset_version));
    }
    if (version != preset_version)
        throw std::invalid_argument("version takes a whole number from 1");
}

class Reader {
public:
    explicit Reader(fs::path folder) : folder_(std::move(folder)) {}

    Preset read(const toml::table& document) {
        // A newer version must be named before anything in it that is not understood.
        if (const toml::node* version = document.get("version"))
            at_line_of(*version, [&] { check_version(*version); });
        if (const toml::node* profiles = document.get("profiles")) read_profiles(*profiles);
        for (const auto& entry : document)
            at_line_of(entry.second, [&] { read_entry(entry.first.str(), entry.second); });
        return preset_;
    }

private:
    void read_entry(std::string_view key, const toml::node& node) {
        if (key == "name") {
            preset_.name = text_of(node, key);
        } else if (key == "description") {
            preset_.description = text_of(node, key);
        } else if (key == "instrument") {
            read_instrument(texts_of(node, key));
        } else if (key == "target") {
            read_targets(texts_of(node, key));
        } else if (key == "range") {
            preset_.range = parse_range(text_of(node, key));
        } else if (key == "midi-transpose") {
            preset_.midi_transpose = parse_transposition(typed_value(node, key));
        } else if (key == "parameters") {
            for (const auto& [name, value] : table_of(node, key)) read_parameter(name.str(), value);
        } else if (key == "midi") {
            read_midi(table_of(node, key));
        } else if (std::ranges::count(parameter_table(), key, &ParameterInfo::name) > 0 ||
                   key == "partial") {
            throw std::invalid_argument(std::string(key) + " belongs under [parameters]");
        } else if (!is_top_key(key)) {
            throw std::invalid_argument(unknown_name("key", key, top_keys));
        }
    }

    void read_parameter(std::string_view name, const toml::node& node) {
        const auto set = [this](std::string_view full_name, const toml::node& value) {
            at_line_of(value, [&] {
                refuse_misplaced(full_name);
                const Parameter id = parse_parameter(full_name);
                preset_.settings.set(id, parse_value(id, typed_value(value, full_name)));
            });
        };
        if (!node.is_table()) {
            set(name, node);
            return;
        }
        // To TOML, `partial.3` is a table.
        for (const auto& [suffix, value] : *node.as_table())
            set(std::string(name).append(".").append(suffix.str()), value);
    }

    void read_midi(const toml::table& table) {
        MidiMap& map = preset_.midi_map.emplace(default_midi_map());
        for (const auto& entry : table) {
            at_line_of(entry.second, [&] {
                const std::string_view key = entry.first.str();
                refuse_misplaced(key);
                std::vector<std::string> assignments{std::string(key) + "=none"};
                for (const std::string& target : texts_of(entry.second, key))
                    assignments.push_back(std::string(key) + "=" + target);
                apply_mappings(map, assignments);
            });
        }
    }

    void read_profiles(const toml::node& node) {
        for (const auto& entry : table_of(node, "profiles")) {
            const std::string name(entry.first.str());
            at_line_of(entry.second,
                       [&] { own_profiles_[name] = parse_profile(text_of(entry.second, name)); });
        }
    }

    void read_instrument(const std::vector<std::string>& names) {
        choose_instrument(preset_, names, [this](std::string_view name) { return profile(name); });
    }

    void read_targets(const std::vector<std::string>& names) {
        if (names.empty() || names.size() > 2)
            throw std::invalid_argument("target takes one profile, or two to blend");
        preset_.timbres.target = profile(names.front());
        if (names.size() == 2) preset_.timbres.second_target = profile(names.back());
    }

    [[nodiscard]] SharedProfile profile(std::string_view name) const {
        if (const auto own = own_profiles_.find(name); own != own_profiles_.end())
            return own->second;
        if (SharedProfile builtin = builtin_profile(lower_case(trimmed(name)))) return builtin;
        std::error_code ignored;  // Reading reports whatever else is wrong with the path.
        const bool bare_word = name.find_first_of("./") == std::string_view::npos;
        if (!folder_.empty() && (!bare_word || fs::exists(folder_ / name, ignored)))
            return read_profile(folder_ / name);
        if (!bare_word)
            throw std::invalid_argument(in_quotes(name) + " is a file, and none may be named here");
        throw std::invalid_argument(unknown_name("profile", name, builtin_profile_names()));
    }

    fs::path folder_;
    std::map<std::string, SharedProfile, std::less<>> own_profiles_;
    Preset preset_;
};

}  // namespace

Preset parse_preset(std::string_view toml, const fs::path& folder) {
    if (toml.size() > largest_text_file) throw std::invalid_argument("it is over 16 MB");
    const toml::table document = parse_toml(decode_text(toml));
    if (document.empty()) throw std::invalid_argument("it is empty");
    return Reader(folder).read(document);
}

}  // namespace teasel
