#include "io/live/midi_input.h"

#include <RtMidi.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include "io/live/close_or_abandon.h"
#include "io/live/midi_queue.h"
#include "io/live/pick.h"
#include "io/live/sound_systems.h"

namespace teasel {
namespace {

constexpr const char* port_name = "midi_in";

RtMidi::Api api(bool on_jack) {
    return on_jack ? RtMidi::UNIX_JACK : RtMidi::LINUX_ALSA;
}

std::vector<std::string> port_names(RtMidiIn& client) {
    std::vector<std::string> names(client.getPortCount());
    for (unsigned index = 0; index < names.size(); ++index)
        names[index] = client.getPortName(index);
    return names;
}

// RtMidi ends the name with "client:port", and ALSA numbers the clients of cards from 16 to 127.
bool is_alsa_hardware(const std::string& name) {
    const long client = std::strtol(name.c_str() + (name.rfind(' ') + 1), nullptr, 10);
    return client >= 16 && client < 128;
}

/// RtMidi prints and throws when a system is missing, so each is asked first.
struct Survey {
    Survey() {
        quieten_sound_systems();
        if (const auto hardware = jack_hardware_midi_ports()) {
            has_jack = true;
            RtMidiIn client(RtMidi::UNIX_JACK, client_name);
            for (const std::string& name : port_names(client)) {
                ports.push_back({name, true, std::ranges::count(*hardware, name) > 0});
            }
        }
        if (has_alsa_sequencer()) {
            has_alsa = true;
            RtMidiIn client(RtMidi::LINUX_ALSA, client_name);
            for (const std::string& name : port_names(client)) {
                ports.push_back({name, false, is_alsa_hardware(name)});
            }
        }
    }

    [[nodiscard]] MidiPort named(const std::string& wanted) const {
        std::vector<Choice> choices;
        choices.reserve(ports.size());
        for (const MidiPort& port : ports) choices.push_back({choices.size(), port.name});
        return ports[pick(choices, wanted, "MIDI port")];
    }

    /// From one system only: a keyboard that is bridged to both would play every note twice.
    [[nodiscard]] std::vector<MidiPort> hardware(bool jack_first) const {
        std::vector<MidiPort> found;
        for (const bool on_jack : {jack_first, !jack_first}) {
            for (const MidiPort& port : ports) {
                if (port.hardware && port.on_jack == on_jack) found.push_back(port);
            }
            if (!found.empty()) break;
        }
        return found;
    }

    bool has_jack = false;
    bool has_alsa = false;
    std::vector<MidiPort> ports;
};

}  // namespace

std::vector<MidiPort> list_midi_ports() {
    return Survey().ports;
}

/// Each has its own thread, and so its own queue: a flood on one port cannot crowd out another.
class MidiInput::Listener {
public:
    Listener(bool on_jack, const std::optional<std::string>& source)
        : client_(api(on_jack), client_name) {
        client_.setCallback(receive, &queue_);
        if (!source) {
            client_.openVirtualPort(port_name);
            return;
        }
        const std::vector<std::string> names = port_names(client_);
        const auto found = std::ranges::find(names, *source);
        if (found == names.end()) throw std::runtime_error("MIDI port '" + *source + "' has gone");
        client_.openPort(static_cast<unsigned>(found - names.begin()), port_name);
    }

    MidiQueue& queue() noexcept { return queue_; }

private:
    static void receive(double /*seconds*/, std::vector<unsigned char>* message, void* queue) {
        static_cast<MidiQueue*>(queue)->push(*message);
    }

    MidiQueue queue_;
    RtMidiIn client_;
};

MidiInput::MidiInput(const std::string& wanted, bool audio_on_jack) {
    const Survey survey;
    const std::vector<MidiPort> chosen =
        wanted.empty() ? survey.hardware(audio_on_jack) : std::vector{survey.named(wanted)};
    for (const MidiPort& port : chosen) {
        listeners_.push_back(std::make_unique<Listener>(port.on_jack, port.name));
        sources_.push_back(port.name);
    }

    const bool home_is_jack = survey.has_jack && (audio_on_jack || !survey.has_alsa);
    const bool reachable = std::ranges::count(chosen, home_is_jack, &MidiPort::on_jack) > 0;
    if (!reachable && (survey.has_jack || survey.has_alsa)) {
        listeners_.push_back(std::make_unique<Listener>(home_is_jack, std::nullopt));
    }
}

MidiInput::~MidiInput() {
    close_or_abandon(std::make_unique<decltype(listeners_)>(std::move(listeners_)));
}

std::uint64_t MidiInput::lost() const noexcept {
    std::uint64_t total = 0;
    for (const auto& listener : listeners_) total += listener->queue().lost();
    return total;
}

std::size_t MidiInput::read(std::span<MidiEvent> events) noexcept TEASEL_NONBLOCKING {
    std::size_t count = 0;
    for (const auto& listener : listeners_) count += listener->queue().pop(events.subspan(count));
    return count;
}

}  // namespace teasel
