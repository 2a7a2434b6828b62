// Keeps a test away from the machine's own sound cards, MIDI ports and JACK server.
#pragma once

#include <string>

#include "tests/app/program.h"
#include "tests/support/text.h"

namespace teasel::test {

inline constexpr const char* no_jack_server = "teasel-test-absent";
inline constexpr const char* no_cards = TEASEL_SOURCE_DIR "/tests/app/live/no_cards.conf";

/// JACK looks only for this server, and ALSA opens only what this configuration names.
inline Arguments isolated(const std::string& jack_server = no_jack_server,
                          const std::string& alsa_config = no_cards) {
    return {"ALSA_CONFIG_PATH=" + alsa_config, "JACK_DEFAULT_SERVER=" + jack_server,
            "JACK_NO_AUDIO_RESERVATION=1"};
}

}  // namespace teasel::test
