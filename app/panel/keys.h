// The keys that a page holds down, sent to the engine as MIDI.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/midi_event.h"
#include "io/live/midi_queue.h"

namespace teasel {

/// A page says which keys are down, and not which have moved, so a lost request sticks no note.
class Keys {
public:
    /// Plays on a channel that `setup` listens to. `queue` must outlive this.
    Keys(MidiQueue& queue, const MidiSetup& setup);

    /// In the order that they were struck. Every other key is released.
    void hold(std::vector<std::uint8_t> keys);
    /// Sends whatever the queue had no room for.
    void catch_up() { queue_.catch_up(); }

    [[nodiscard]] const std::vector<std::uint8_t>& held() const noexcept { return held_; }

private:
    void send(MidiEvent::Kind kind, std::uint8_t key);

    MidiQueue& queue_;
    int channel_;
    std::vector<std::uint8_t> held_;
};

}  // namespace teasel
