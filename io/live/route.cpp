#include "io/live/route.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "io/live/pick.h"

namespace teasel {
namespace {

struct Side {
    const char* name;
    int AudioPort::* channels;
    bool AudioPort::* is_default;
    std::string DeviceRequest::* wanted;
    std::string DeviceNames::* known_as;
};
constexpr Side input_side{"input", &AudioPort::inputs, &AudioPort::default_input,
                          &DeviceRequest::input, &DeviceNames::input};
constexpr Side output_side{"output", &AudioPort::outputs, &AudioPort::default_output,
                           &DeviceRequest::output, &DeviceNames::output};

const AudioPort* named(std::span<const AudioPort> ports, Side side, const std::string& wanted) {
    if (wanted.empty()) return nullptr;
    std::vector<Choice> choices;
    for (const AudioPort& port : ports) {
        if (port.*side.channels > 0) choices.push_back({port.number, port.name});
    }
    return &ports[pick(choices, wanted, std::string("audio ") + side.name)];
}

/// ALSA's names end with the card's number, which may be another after it is plugged in again.
std::string_view lasting_name(std::string_view name) {
    return name.substr(0, name.rfind(" (hw:"));
}

const AudioPort* again(std::span<const AudioPort> ports, Side side, const std::string& system,
                       const std::string& name) {
    const AudioPort* renumbered = nullptr;
    for (const AudioPort& port : ports) {
        if (port.system != system || port.*side.channels == 0) continue;
        if (port.name == name) return &port;
        if (lasting_name(port.name) == lasting_name(name)) renumbered = &port;
    }
    if (renumbered == nullptr) throw NoSoundCard();
    return renumbered;
}

const AudioPort* asked_for(std::span<const AudioPort> ports, Side side,
                           const DeviceRequest& request) {
    if (request.only) return again(ports, side, request.only->system, *request.only.*side.known_as);
    return named(ports, side, request.*side.wanted);
}

// One card for both sides shares a clock; two cards drift apart, and click.
const AudioPort* implied(std::span<const AudioPort> ports, Side side, const AudioPort* other) {
    if (other != nullptr && !other->on_jack() && other->*side.channels > 0) return other;
    const AudioPort* first = nullptr;
    for (const AudioPort& port : ports) {
        if (port.*side.channels == 0 || (other != nullptr && port.system != other->system))
            continue;
        if (port.*side.is_default) return &port;
        if (first == nullptr) first = &port;
    }
    return first;
}

void require_channels(const AudioPort& port, Side side, int needed) {
    if (needed <= port.*side.channels) return;
    throw std::invalid_argument("'" + port.name + "' has no " + side.name + " channel " +
                                std::to_string(needed) + ", only " +
                                std::to_string(port.*side.channels));
}

}  // namespace

Route choose_route(std::span<const AudioPort> ports, const DeviceRequest& request) {
    if (ports.empty()) throw NoSoundCard();

    const AudioPort* input = request.wants_input ? asked_for(ports, input_side, request) : nullptr;
    const AudioPort* output = asked_for(ports, output_side, request);
    if (output == nullptr) output = implied(ports, output_side, input);
    if (output == nullptr) throw NoSoundCard();
    require_channels(*output, output_side, request.channels);
    if (output->on_jack() && request.rate && *request.rate != output->rate) {
        throw std::invalid_argument("the JACK server runs at " +
                                    std::to_string(std::lround(output->rate)) +
                                    " Hz: leave out --rate, or restart the server");
    }
    Route route{.input = {},
                .output = *output,
                .output_channels = std::max(request.channels, std::min(2, output->outputs))};
    if (!request.wants_input) return route;

    if (input == nullptr) input = implied(ports, input_side, output);
    if (input == nullptr) {
        throw std::runtime_error("no audio input found: plug one in, or try --play FILE");
    }
    if (input->system != output->system) {
        throw std::invalid_argument("the input is on " + input->system + " and the output on " +
                                    output->system + ": choose both from one of them");
    }
    route.input = *input;
    route.input_channels = request.first_input_channel + request.channels;
    require_channels(*input, input_side, route.input_channels);
    return route;
}

}  // namespace teasel
