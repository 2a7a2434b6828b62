#include "io/live/sound_systems.h"

#include <alsa/asoundlib.h>
#include <fcntl.h>
#include <jack/jack.h>
#include <unistd.h>

#include <memory>

namespace teasel {
namespace {

// NOLINTNEXTLINE(modernize-avoid-variadic-functions): the signature is ALSA's.
void ignore_alsa(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                 const char* /*format*/, ...) {}

void ignore_jack(const char* /*message*/) {}

}  // namespace

void quieten_sound_systems() {
    snd_lib_error_set_handler(ignore_alsa);
    jack_set_error_function(ignore_jack);
    jack_set_info_function(ignore_jack);
}

MutedStderr::MutedStderr() : saved_(dup(STDERR_FILENO)) {
    const FileDescriptor nowhere(open("/dev/null", O_WRONLY));
    if (saved_.number() >= 0 && nowhere.number() >= 0) dup2(nowhere.number(), STDERR_FILENO);
}

MutedStderr::~MutedStderr() {
    if (saved_.number() >= 0) dup2(saved_.number(), STDERR_FILENO);
}

bool has_alsa_sequencer() {
    snd_seq_t* sequencer = nullptr;
    return snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK) == 0 &&
           snd_seq_close(sequencer) == 0;
}

std::optional<std::vector<std::string>> jack_hardware_midi_ports() {
    const std::unique_ptr<jack_client_t, decltype(&jack_client_close)> client(
        jack_client_open(client_name, JackNoStartServer, nullptr), jack_client_close);
    if (!client) return std::nullopt;

    const std::unique_ptr<const char*, decltype(&jack_free)> ports(
        jack_get_ports(client.get(), nullptr, JACK_DEFAULT_MIDI_TYPE,
                       JackPortIsOutput | JackPortIsPhysical),
        jack_free);
    std::vector<std::string> names;
    for (const char** port = ports.get(); port != nullptr && *port != nullptr; ++port) {
        names.emplace_back(*port);
    }
    return names;
}

}  // namespace teasel
