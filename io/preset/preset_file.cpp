#include "io/preset/preset_file.h"

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

#include "engine/support/embedded_file.h"
#include "engine/support/text.h"
#include "io/file/file.h"
#include "io/file/file_error.h"
#include "io/file/text_file.h"

namespace teasel {
namespace {

namespace fs = std::filesystem;

constexpr auto builtins = std::to_array<EmbeddedFile>({
#include "embedded/presets.inc"
#include "io/system/files.h"
});

constexpr std::size_t longest_name = 120;

/// Empty if the user has no home.
fs::path user_folder() {
    const fs::path settings = os::settings_folder();
    return settings.empty() ? settings : settings / "teasel" / "presets";
}

/// In order of name.
std::vector<fs::path> user_files() {
    std::vector<fs::path> files;
    std::error_code ignored;  // A folder that cannot be read offers no presets.
    for (const fs::directory_entry& entry : fs::directory_iterator(user_folder(), ignored)) {
        const fs::path& path = entry.path();
        if (lower_case(path.extension().string()) == ".toml" && entry.is_regular_file(ignored) &&
            !path.filename().string().starts_with('.'))
            files.push_back(path);
    }
    std::ranges::sort(files);
    return files;
}

bool same_name(std::string_view a, std::string_view b) {
    return lower_case(trimmed(a)) == lower_case(trimmed(b));
}

std::optional<fs::path> user_file(std::string_view name) {
    std::optional<fs::path> found;
    for (const fs::path& file : user_files()) {
        if (file.stem() == name) return file;
        if (same_name(file.stem().string(), name)) found = file;
    }
    return found;
}

const EmbeddedFile* builtin_file(std::string_view name) {
    const auto* found = std::ranges::find_if(
        builtins, [name](const EmbeddedFile& file) { return same_name(file.stem(), name); });
    return found == builtins.end() ? nullptr : found;
}

Preset read_preset(const fs::path& path) {
    try {
        Preset preset =
            parse_preset(read_text_file(path), path.has_parent_path() ? path.parent_path() : ".");
        if (preset.name.empty()) preset.name = path.stem().string();
        return preset;
    } catch (const std::invalid_argument& error) {
        throw FileError("read", path, error.what());
    }
}

/// The user's comes first, so that a new built-in one never changes their sound.
std::optional<Preset> preset_called(std::string_view name) {
    std::optional<Preset> preset;
    if (const std::optional<fs::path> own = user_file(name)) {
        preset = read_preset(*own);
        preset->name = own->stem().string();
    } else if (const EmbeddedFile* builtin = builtin_file(name)) {
        preset = parse_preset(builtin->contents);
        preset->name = builtin->stem();
    }
    return preset;
}

std::invalid_argument unknown_preset(std::string_view name) {
    const std::vector<PresetEntry> entries = list_presets();
    std::vector<std::string_view> names(entries.size());
    std::ranges::transform(entries, names.begin(), &PresetEntry::name);
    return std::invalid_argument(unknown_name("preset", name, names));
}

void check_name(std::string_view name) {
    const std::string reserved = fs::path::preferred_separator == '/' ? "/" : R"(/\:*?"<>|)";
    const auto unfit = [&](char letter) {
        return static_cast<unsigned char>(letter) < ' ' || reserved.contains(letter);
    };
    if (name.empty()) throw std::invalid_argument("the preset needs a name");
    if (name.size() > longest_name) throw std::invalid_argument("the preset's name is too long");
    if (name.starts_with('.') || std::ranges::any_of(name, unfit)) {
        throw std::invalid_argument("a preset's name is one line with no '" + reserved +
                                    "' and no '.' in front, not " + in_quotes(name));
    }
    if (lower_case(name).ends_with(".toml"))
        throw std::invalid_argument("a preset's name has no '.toml'; it is not a file's");
    if (builtin_file(name) != nullptr && !user_file(name))
        throw std::invalid_argument(in_quotes(name) + " is built in; choose another name");
}

}  // namespace

std::vector<PresetEntry> list_presets() {
    std::vector<PresetEntry> entries;
    for (const EmbeddedFile& file : builtins) {
        if (user_file(file.stem())) continue;
        entries.push_back(
            {std::string(file.stem()), parse_preset(file.contents).description, true});
    }
    for (const fs::path& file : user_files()) {
        PresetEntry& entry = entries.emplace_back();
        entry.name = file.stem().string();
        try {
            entry.description = read_preset(file).description;
        } catch (const FileError& error) {
            entry.description = error.what();  // One damaged file must not hide the others.
        }
    }
    return entries;
}

Preset named_preset(std::string_view name) {
    if (std::optional<Preset> preset = preset_called(name)) return *preset;
    throw unknown_preset(name);
}

fs::path user_preset_path(std::string_view name) {
    name = trimmed(name);
    check_name(name);
    const fs::path folder = user_folder();
    if (folder.empty()) throw std::runtime_error("cannot keep presets: HOME is not set");
    return user_file(name).value_or(folder / (std::string(name) + ".toml"));
}

void rename_preset(Preset& preset, std::string_view name) {
    if (preset.name == name) return;
    preset.name = name;
    preset.description.clear();
}

void save_user_preset(const Preset& preset) {
    const fs::path path = user_preset_path(preset.name);
    const OutputFolder folder(path.parent_path());
    write_preset(preset, path);
}

void write_preset(const Preset& preset, const fs::path& path) {
    PendingFile file(path);
    file.write(preset_toml(preset));
    file.publish();
}

Preset find_preset(std::string_view name_or_file) {
    if (std::optional<Preset> preset = preset_called(name_or_file)) return *preset;
    std::error_code ignored;  // Reading reports whatever else is wrong with the path.
    const bool bare_word = name_or_file.find_first_of("./") == std::string_view::npos;
    if (bare_word && !fs::is_regular_file(name_or_file, ignored))
        throw unknown_preset(name_or_file);
    return read_preset(name_or_file);
}

}  // namespace teasel
