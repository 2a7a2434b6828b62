// The PortAudio library, and the devices that it finds.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace teasel {

inline constexpr const char* jack_system = "JACK";

struct AudioPort {
    std::size_t number = 0;  ///< PortAudio's index.
    std::string name;
    std::string system;  ///< "JACK", "ALSA" and so on.
    int inputs = 0;
    int outputs = 0;
    double rate = 0;
    bool default_input = false;
    bool default_output = false;

    [[nodiscard]] bool on_jack() const { return system == jack_system; }
};

/// Keeps the library initialised. It never starts a JACK server.
class PortAudio {
public:
    PortAudio();
    ~PortAudio();
    PortAudio(const PortAudio&) = delete;
    PortAudio& operator=(const PortAudio&) = delete;

    /// In order of number. The defaults are JACK's while its server runs.
    [[nodiscard]] const std::vector<AudioPort>& ports() const { return ports_; }

private:
    std::vector<AudioPort> ports_;
};

/// Throws std::runtime_error, as "`failure`: the cause", if `result` is one of PortAudio's errors.
void check_port_audio(int result, const std::string& failure);

}  // namespace teasel
