// The settings, as MIDI and other threads change them.
#pragma once

#include <array>
#include <atomic>

#include "engine/midi_event.h"
#include "engine/parameters.h"

namespace teasel {

/// Each parameter is one atomic, not a queue: however many changes come, the last is never lost.
class Controls {
public:
    Controls(const Settings& initial, MidiMap map);

    // Any thread.
    void set(Parameter id, float value) noexcept;
    [[nodiscard]] float get(Parameter id) const noexcept;

    // Audio step.
    void handle(const MidiEvent& event) noexcept;
    /// Brings `settings` up to date. False if nothing was set since the last call.
    bool refresh(Settings& settings) noexcept;

private:
    MidiMap map_;
    std::array<std::atomic<float>, parameter_count> values_;
    std::atomic<bool> changed_ = false;
};

}  // namespace teasel
