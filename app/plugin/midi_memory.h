// Remembers what MIDI has said about pitch, so that a new engine can join in the middle of a note.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "engine/engine.h"
#include "engine/note_state.h"

namespace teasel::plugin {

/// Safe in the audio step.
class MidiMemory {
public:
    void hear(const MidiEvent& event) noexcept;
    /// Sends the registered parameters, bends, pedals and notes that still hold.
    void teach(Engine& engine) const noexcept;

private:
    static constexpr std::uint8_t nothing = 127;
    /// Bend range, the tunings and MPE's configuration are all among the first few.
    static constexpr std::size_t registered_numbers = 7;

    struct Channel {
        std::uint8_t bend_fine = 0;
        std::uint8_t bend_coarse = 64;
        std::uint8_t pedal = 0;
        std::uint8_t page = nothing;  // With `number`, the registered parameter that is selected.
        std::uint8_t number = nothing;
    };

    struct Entry {
        std::uint8_t channel = 0;
        std::uint8_t number = 0;
        std::uint8_t coarse = 0;
        std::uint8_t fine = 0;
    };

    void control(const MidiEvent& event) noexcept;
    void enter_data(const MidiEvent& event) noexcept;

    NoteState notes_{440};
    std::array<Channel, midi_channels> channels_{};
    // Oldest first, since configuring an MPE zone resets the bend ranges that came before.
    std::array<Entry, midi_channels * registered_numbers> entries_{};
    std::size_t entry_count_ = 0;
};

}  // namespace teasel::plugin
