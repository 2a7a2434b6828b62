#include "app/files/preset.h"

#include <filesystem>
#include <iostream>

#include "app/files/process_file.h"
#include "engine/support/text.h"
#include "io/preset/preset_file.h"

namespace teasel {

void make_preset(const PresetOptions& options) {
    Preset preset = chosen_preset(options.sound);
    if (options.name) rename_preset(preset, trimmed(*options.name));
    if (options.description) preset.description = *options.description;
    if (!options.name && !options.output) {
        std::cout << preset_toml(preset);
        return;
    }

    const std::filesystem::path path =
        options.name ? user_preset_path(*options.name) : std::filesystem::path(*options.output);
    if (!options.force) refuse_to_replace(path);
    if (options.name) {
        save_user_preset(preset);
        std::cerr << "teasel: saved " << path.string() << "\n";
    } else {
        preset.name.clear();  // The file's name stands for it, even after a renaming.
        write_preset(preset, path);
    }
}

}  // namespace teasel
