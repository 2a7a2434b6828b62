#include "io/live/port_audio.h"

#include <pa_jack.h>
#include <portaudio.h>

#include <stdexcept>

#include "io/live/sound_systems.h"

namespace teasel {
namespace {

const PaHostApiInfo* preferred_system() {
    const PaHostApiInfo* jack = Pa_GetHostApiInfo(Pa_HostApiTypeIdToHostApiIndex(paJACK));
    const bool jack_runs = jack != nullptr && jack->deviceCount > 0;
    return jack_runs ? jack : Pa_GetHostApiInfo(Pa_GetDefaultHostApi());
}

std::vector<AudioPort> find_ports() {
    const PaHostApiInfo* preferred = preferred_system();
    std::vector<AudioPort> ports;
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
        const PaHostApiInfo& system = *Pa_GetHostApiInfo(device.hostApi);
        ports.push_back({.number = static_cast<std::size_t>(index),
                         .name = device.name,
                         .system = system.type == paJACK ? jack_system : system.name,
                         .inputs = device.maxInputChannels,
                         .outputs = device.maxOutputChannels,
                         .rate = device.defaultSampleRate,
                         .default_input = index == preferred->defaultInputDevice,
                         .default_output = index == preferred->defaultOutputDevice});
    }
    return ports;
}

}  // namespace

PortAudio::PortAudio() {
    quieten_sound_systems();
    add_absent_alsa_device();
    const MutedStderr muted;
    PaJack_SetClientName(client_name);
    check_port_audio(Pa_Initialize(), "cannot reach the sound system");
    ports_ = find_ports();
}

PortAudio::~PortAudio() {
    Pa_Terminate();
}

void check_port_audio(int result, const std::string& failure) {
    if (result >= paNoError) return;
    const char* cause = Pa_GetErrorText(result);
    if (result == paDeviceUnavailable) cause = "it is unplugged, or another program is using it";
    if (result == paUnanticipatedHostError && Pa_GetLastHostErrorInfo()->errorText != nullptr) {
        cause = Pa_GetLastHostErrorInfo()->errorText;
    }
    throw std::runtime_error(failure + ": " + cause);
}

}  // namespace teasel
