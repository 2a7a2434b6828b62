#include "io/live/route.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/text.h"
#include "io/live/pick.h"

namespace teasel {
namespace {

struct Side {
    const char* name;
    int AudioPort::* channels;
    bool AudioPort::* is_default;
    bool AudioPort::* is_real;
    std::string DeviceRequest::* wanted;
    std::string DeviceNames::* known_as;
};
constexpr Side input_side{"input",
                          &AudioPort::inputs,
                          &AudioPort::default_input,
                          &AudioPort::real_input,
                          &DeviceRequest::input,
                          &DeviceNames::input};
constexpr Side output_side{"output",
                           &AudioPort::outputs,
                           &AudioPort::default_output,
                           &AudioPort::real_output,
                           &DeviceRequest::output,
                           &DeviceNames::output};

/// Part of a name means a real device if one fits. "scarlett" is never the monitor of its output.
std::vector<Choice> choices_for(std::span<const AudioPort> ports, Side side,
                                const std::string& wanted) {
    const auto fits = [&](const AudioPort& port) {
        return port.*side.channels > 0 && port.*side.is_real &&
               lower_case(port.name).contains(wanted);
    };
    const bool real_fits = std::ranges::any_of(ports, fits);
    const bool asks_for_monitor = wanted.contains("monitor");
    std::vector<Choice> choices;
    for (const AudioPort& port : ports) {
        const bool exact = is_device_number(wanted) || lower_case(port.name) == wanted;
        const bool eligible =
            port.*side.is_real ||
            (!real_fits && (asks_for_monitor || !port.name.starts_with(monitor_prefix)));
        if (port.*side.channels > 0 && (exact || eligible))
            choices.push_back({port.number, port.name});
    }
    return choices;
}

const AudioPort* named(std::span<const AudioPort> ports, Side side, const std::string& wanted) {
    if (wanted.empty()) return nullptr;
    for (const AudioPort& port : ports) {
        if (port.*side.channels > 0 && port.id == wanted && port.id != port.name) return &port;
    }
    const std::size_t number = pick(choices_for(ports, side, lower_case(wanted)), wanted,
                                    std::string("audio ") + side.name);
    return &*std::ranges::find(ports, number, &AudioPort::number);
}

/// ALSA's names end with the card's number, which may be another after it is plugged in again.
std::string_view lasting_name(std::string_view name) {
    return name.substr(0, name.rfind(" (hw:"));
}

const AudioPort* again(std::span<const AudioPort> ports, Side side, const std::string& id) {
    const AudioPort* renumbered = nullptr;
    for (const AudioPort& port : ports) {
        if (port.*side.channels == 0) continue;
        if (port.id == id) return &port;
        if (lasting_name(port.id) == lasting_name(id)) renumbered = &port;
    }
    if (renumbered == nullptr) throw NoSoundCard();
    return renumbered;
}

const AudioPort* asked_for(std::span<const AudioPort> ports, Side side,
                           const DeviceRequest& request) {
    if (request.only && !(*request.only.*side.known_as).empty()) {
        return again(ports, side, *request.only.*side.known_as);
    }
    return named(ports, side, request.*side.wanted);
}

/// The other side of `partner`'s card if it is usable, then the default, then the first. One card
/// for both sides shares a clock; two cards drift apart, and click.
template <typename Usable>
const AudioPort* implied(std::span<const AudioPort> ports, Side side, const AudioPort* partner,
                         Usable usable) {
    const auto rank = [&](const AudioPort& port) {
        const bool same_card =
            partner != nullptr && !port.card.empty() && port.card == partner->card;
        return std::pair(same_card, port.*side.is_default);
    };
    const AudioPort* best = nullptr;
    for (const AudioPort& port : ports) {
        if (port.*side.channels == 0 || !(port.*side.is_real) || !usable(port)) continue;
        if (best == nullptr || rank(port) > rank(*best)) best = &port;
    }
    return best;
}

void require_channels(const AudioPort& port, Side side, int needed) {
    if (needed <= port.*side.channels) return;
    throw std::invalid_argument("'" + port.name + "' has no " + side.name + " channel " +
                                std::to_string(needed) + ", only " +
                                std::to_string(port.*side.channels));
}

const AudioPort& choose_output(std::span<const AudioPort> ports, const DeviceRequest& request,
                               const AudioPort* input) {
    const AudioPort* output = asked_for(ports, output_side, request);
    if (output == nullptr) {
        output = implied(ports, output_side, input, [input](const AudioPort& port) {
            return input == nullptr || port.system == input->system;
        });
    }
    if (output == nullptr) throw NoSoundCard();
    require_channels(*output, output_side, request.channels);
    if (output->on_jack() && request.rate && *request.rate != output->rate) {
        throw std::invalid_argument("the JACK server runs at " +
                                    std::to_string(std::lround(output->rate)) +
                                    " Hz: leave out --rate, or restart the server");
    }
    return *output;
}

}  // namespace

Route choose_route(std::span<const AudioPort> all_ports, const DeviceRequest& request) {
    std::vector<AudioPort> ports(all_ports.begin(), all_ports.end());
    if (request.only) {
        std::erase_if(ports, [&](const auto& port) { return port.system != request.only->system; });
    }
    if (ports.empty()) throw NoSoundCard();

    const AudioPort* input = request.wants_input ? asked_for(ports, input_side, request) : nullptr;
    const AudioPort& output = choose_output(ports, request, input);
    Route route{.input = {},
                .output = output,
                .output_channels = std::max(request.channels, std::min(2, output.outputs))};
    if (!request.wants_input) return route;

    if (input == nullptr) {
        // With nothing named, the default microphone need not be on the default output's card.
        const bool follows = !request.output.empty() || output.system == alsa_system;
        input = implied(ports, input_side, follows ? &output : nullptr, [&](const AudioPort& port) {
            return port.system == output.system && !closes_loop(port, output);
        });
    }
    if (input == nullptr ||
        (request.input.empty() && (!input->real_input || closes_loop(*input, output)))) {
        throw NoInput(output.system);
    }
    if (input->system != output.system) {
        throw std::invalid_argument("the input is on " + input->system + " and the output on " +
                                    output.system + ": choose both from one of them");
    }
    route.input = *input;
    route.input_channels = request.first_input_channel + request.channels;
    require_channels(*input, input_side, route.input_channels);
    return route;
}

bool closes_loop(const AudioPort& input, const AudioPort& output) {
    return std::ranges::count(input.hears, output.id) > 0;
}

DeviceInfo describe(const Route& route, double rate) {
    const AudioPort& output = route.output;
    DeviceInfo info{.input = "",
                    .output = output.title(),
                    .rate = rate,
                    .on_jack = output.on_jack() || output.system == pipewire_system,
                    .names = {output.system, "", output.id}};
    if (!route.input) return info;

    const AudioPort& input = *route.input;
    info.input = input.title();
    info.names.input = input.id;
    if (closes_loop(input, output)) {
        info.remarks.push_back("warning: " + in_quotes(input.name) + " hears " +
                               in_quotes(output.name) + ", so this loop will feed back");
    } else if (input.built_in && output.built_in) {
        info.remarks.emplace_back(
            "use headphones: the built-in microphone hears the built-in speakers, and will feed "
            "back");
    }
    return info;
}

}  // namespace teasel
