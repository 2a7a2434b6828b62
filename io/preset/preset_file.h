// Presets as TOML, and where they are found.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/engine.h"

namespace teasel {

inline constexpr int preset_version = 1;

/// Profiles that it names by path are looked for from `folder`; with no folder, they are refused.
/// Throws std::invalid_argument, with the line and the cause.
Preset parse_preset(std::string_view toml, const std::filesystem::path& folder = {});
/// Text that stands alone: a profile that is not built in is written into it.
std::string preset_toml(const Preset& preset);

struct PresetEntry {
    std::string name;
    std::string description;
    bool builtin = false;
};

/// The built-in presets, then the user's, which are kept in $XDG_CONFIG_HOME/teasel/presets.
std::vector<PresetEntry> list_presets();
/// One of those. The name is never taken for a path.
Preset named_preset(std::string_view name);
/// It loses its description, which would mislead under another name.
void rename_preset(Preset& preset, std::string_view name);

/// Keeps it among the user's, under its name, which is never taken for a path.
void save_user_preset(const Preset& preset);
/// Where that puts it. Throws std::invalid_argument for a name that is unfit, or built in.
std::filesystem::path user_preset_path(std::string_view name);
/// Replaces the file in one step. Throws FileError.
void write_preset(const Preset& preset, const std::filesystem::path& path);

/// What `--preset` takes: a name, else a file. Like `named_preset`, it throws
/// std::invalid_argument for an unknown name, and FileError for a file that is missing or wrong.
Preset find_preset(std::string_view name_or_file);

}  // namespace teasel
