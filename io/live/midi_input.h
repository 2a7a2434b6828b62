// MIDI from ALSA and JACK ports, as they come and go.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/engine.h"
#include "engine/midi_event.h"
#include "io/live/midi_system.h"

namespace teasel {

/// JACK's, if its server runs, and then ALSA's. A port's number is its place in this list.
std::vector<MidiPort> list_midi_ports();

struct MidiRequest {
    std::string port;            ///< A number or part of a name; empty for every hardware port.
    bool may_be_absent = false;  ///< Otherwise a `port` that is not there at first is refused.
    bool audio_on_jack = false;  ///< Other programs can always connect, on JACK if this is set.
};

class MidiInput {
public:
    /// Throws std::invalid_argument or std::runtime_error, with one line.
    explicit MidiInput(const MidiRequest& request);
    ~MidiInput();
    MidiInput(const MidiInput&) = delete;
    MidiInput& operator=(const MidiInput&) = delete;

    /// False where there is neither an ALSA sequencer nor a JACK server.
    [[nodiscard]] bool is_open() const noexcept;
    /// The request's port, with a name in place of a number, since numbers shift.
    [[nodiscard]] const std::string& port() const noexcept;
    /// What it listens to now.
    [[nodiscard]] std::vector<std::string> sources() const;
    /// Whether messages have come faster than the audio callback took them.
    [[nodiscard]] bool has_overflowed() const noexcept;

    /// Moves what has arrived into `events`, all at frame 0, and returns how many. What does not
    /// fit waits for the next call.
    std::size_t read(std::span<MidiEvent> events) noexcept TEASEL_NONBLOCKING;

private:
    class Ports;
    std::unique_ptr<Ports> ports_;
    std::size_t turn_ = 0;
};

}  // namespace teasel
