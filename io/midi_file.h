// Standard MIDI Files of formats 0, 1 and 2, bare or wrapped in RIFF.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

#include "io/midi_sequence.h"

namespace teasel {

/// Memory and time grow only with a file's size, so this bounds both.
inline constexpr std::size_t max_midi_file_bytes = std::size_t{16} << 20;

/// The channel messages of every track. Throws std::runtime_error, with the cause, if damaged.
MidiSequence parse_midi_file(std::span<const std::uint8_t> bytes);

/// Tells by its first bytes, whatever its name. Throws FileError.
bool is_midi_file(const std::filesystem::path& path);

/// Throws FileError.
MidiSequence read_midi_file(const std::filesystem::path& path);

}  // namespace teasel
