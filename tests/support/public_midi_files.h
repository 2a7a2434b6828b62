// The public MIDI test files, which lie beside the checkout if they are there at all.
#pragma once

#include <cstddef>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace teasel::test {

struct PublicMidiFile {
    std::string path;
    std::size_t notes = 0;
    double last_start = 0;  ///< In seconds; 0 if there are no notes.
};

/// None if the folder is absent.
inline std::optional<std::vector<PublicMidiFile>> public_midi_files() {
    const std::string folder = TEASEL_SOURCE_DIR "/../shared/midi-files/";
    std::ifstream table(folder + "expected.csv");
    if (!table) return {};

    std::vector<PublicMidiFile> files;
    std::string name;
    std::string count;
    std::string last_start;
    std::getline(table, name);
    while (std::getline(table, name, ',') && std::getline(table, count, ',') &&
           std::getline(table, last_start)) {
        const std::size_t notes = std::stoul(count);
        files.push_back({folder + name, notes, notes > 0 ? std::stod(last_start) : 0});
    }
    return files;
}

}  // namespace teasel::test
