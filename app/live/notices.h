// Tells a player, once each, why nothing seems to happen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/live/live_callback.h"
#include "app/live/session.h"

namespace teasel {

class Notices {
public:
    /// `patch` must outlive this.
    Notices(const Patch& patch, const DeviceInfo& device, bool pitch_is_given);

    /// What has become worth saying with this reading.
    std::vector<std::string> update(const Reading& reading);

private:
    const Patch& patch_;
    // Each is emptied once it has been said, or can no longer be true.
    std::optional<std::string> no_audio_;
    std::optional<std::string> no_midi_;
    std::optional<std::string> midi_lost_ = "MIDI is arriving too fast, and some has been lost";
    std::optional<std::string> recording_failed_ = "the recording has failed; the sound goes on";

    double last_seconds_ = 0;
    int idle_readings_ = 0;
};

}  // namespace teasel
