// MIDI from ALSA and JACK ports.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/engine.h"
#include "engine/midi_event.h"

namespace teasel {

struct MidiPort {
    std::string name;
    bool on_jack = false;  ///< Otherwise on the ALSA sequencer.
    bool hardware = false;
};

/// JACK's, if its server runs, and then ALSA's. A port's number is its place in this list.
std::vector<MidiPort> list_midi_ports();

class MidiInput {
public:
    /// Listens to the port that `wanted` gives by number or part of a name, or if it is empty, to
    /// every hardware port. Other programs can always connect, on JACK if `audio_on_jack`.
    MidiInput(const std::string& wanted, bool audio_on_jack);
    ~MidiInput();
    MidiInput(const MidiInput&) = delete;
    MidiInput& operator=(const MidiInput&) = delete;

    /// False where there is neither an ALSA sequencer nor a JACK server.
    [[nodiscard]] bool is_open() const noexcept { return !listeners_.empty(); }
    [[nodiscard]] const std::vector<std::string>& sources() const noexcept { return sources_; }
    /// Messages that came faster than the audio callback took them.
    [[nodiscard]] std::uint64_t lost() const noexcept;

    /// Moves what has arrived into `events`, all at frame 0, and returns how many. What does not
    /// fit waits for the next call.
    std::size_t read(std::span<MidiEvent> events) noexcept TEASEL_NONBLOCKING;

private:
    class Listener;
    std::vector<std::unique_ptr<Listener>> listeners_;
    std::vector<std::string> sources_;
};

}  // namespace teasel
