// Carries MIDI from one port's thread to the audio callback.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "engine/engine.h"
#include "engine/midi_event.h"

namespace teasel {

/// One thread pushes and one pops; neither allocates or waits.
class MidiQueue {
public:
    /// At least this many: four seconds of notes from a saturated MIDI cable.
    static constexpr std::size_t capacity = 4096;

    MidiQueue();
    ~MidiQueue();
    MidiQueue(const MidiQueue&) = delete;
    MidiQueue& operator=(const MidiQueue&) = delete;

    /// Keeps a whole channel message, and ignores anything else. Returns whether it was kept.
    bool push(std::span<const std::uint8_t> message) noexcept;
    /// Moves the oldest events into `events`, and returns how many.
    std::size_t pop(std::span<MidiEvent> events) noexcept TEASEL_NONBLOCKING;

    /// Messages that found the queue full.
    [[nodiscard]] std::uint64_t lost() const noexcept { return lost_; }

private:
    struct Storage;
    std::unique_ptr<Storage> storage_;
    std::atomic<std::uint64_t> lost_ = 0;
};

}  // namespace teasel
