// The little that must be asked of ALSA and JACK directly, as PortAudio and RtMidi do not tell.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/file.h"

namespace teasel {

/// What other programs see in their patchbays.
inline constexpr const char* client_name = "teasel";

/// Stops ALSA and JACK from printing a complaint about everything that they probe.
void quieten_sound_systems();

/// PortAudio has no handler for the assertions that it prints about a busy or unsuitable card.
class MutedStderr {
public:
    MutedStderr();
    ~MutedStderr();
    MutedStderr(const MutedStderr&) = delete;
    MutedStderr& operator=(const MutedStderr&) = delete;

private:
    FileDescriptor saved_;
};

bool has_alsa_sequencer();

/// The full names of JACK's MIDI ports that come from hardware, or nothing if no server runs.
std::optional<std::vector<std::string>> jack_hardware_midi_ports();

}  // namespace teasel
