#include "io/live/linux/pulse_client.h"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <string_view>

#include "io/live/linux/wiring.h"
#include "io/live/muted_stderr.h"
#include "io/live/sound_systems.h"

namespace teasel {
namespace {

constexpr int longest_sleep_microseconds = 50'000;
constexpr const char* no_answer = "the desktop's sound server does not answer";

/// For the wiring. A stream belongs to a program, or else to a module.
std::string owner(std::uint32_t module, std::uint32_t client = PA_INVALID_INDEX) {
    return client != PA_INVALID_INDEX ? "client " + std::to_string(client)
                                      : "module " + std::to_string(module);
}

std::string sink_point(std::uint32_t index) {
    return "sink " + std::to_string(index);
}

std::string source_point(std::uint32_t index) {
    return "source " + std::to_string(index);
}

}  // namespace

/// Takes the server's lists, in the order of these functions.
struct PulseClient::Survey {
    template <typename Info>
    static void take(pa_context* /*context*/, const Info* info, int /*last*/, void* self) {
        if (info != nullptr) static_cast<Survey*>(self)->add(*info);
    }

    void add(const pa_server_info& server) {
        const auto text = [](const char* given) { return given != nullptr ? given : ""; };
        default_sink = text(server.default_sink_name);
        default_source = text(server.default_source_name);
        client.is_pipewire_ = std::string_view(text(server.server_name)).contains("PipeWire");
    }

    void add(const pa_sink_info& sink) {
        AudioPort& port = add_port(sink);
        port.outputs = sink.sample_spec.channels;
        port.default_output = port.id == default_sink;
        wiring.connect(port.id, sink_point(sink.index));
        wiring.connect(sink_point(sink.index), "played by " + owner(sink.owner_module));
    }

    void add(const pa_source_info& source) {
        AudioPort& port = add_port(source);
        port.inputs = source.sample_spec.channels;
        port.real_input = source.monitor_of_sink == PA_INVALID_INDEX;
        port.default_input = port.real_input && port.id == default_source;
        wiring.connect(port.real_input ? "recorded by " + owner(source.owner_module)
                                       : sink_point(source.monitor_of_sink),
                       source_point(source.index));
        source_points[port.number] = source_point(source.index);
    }

    void add(const pa_sink_input_info& stream) {
        wiring.connect("played by " + owner(stream.owner_module, stream.client),
                       sink_point(stream.sink));
    }

    void add(const pa_source_output_info& stream) {
        const std::string name = owner(stream.owner_module, stream.client);
        wiring.connect(source_point(stream.source), "recorded by " + name);
        // With no device of its own to give the sound to, it may play it, as a loop-back does.
        if (!device_owners.contains(name))
            wiring.connect("recorded by " + name, "played by " + name);
    }

    template <typename Info>
    AudioPort& add_port(const Info& device) {
        const std::size_t number = first_desktop_number + client.ports_.size();
        const char* form = pa_proplist_gets(device.proplist, PA_PROP_DEVICE_FORM_FACTOR);
        client.channel_maps_[number] = device.channel_map;
        device_owners.insert(owner(device.owner_module));
        return client.ports_.emplace_back(
            AudioPort{.number = number,
                      .name = device.description != nullptr ? device.description : device.name,
                      .system = pulse_system,
                      .rate = static_cast<double>(device.sample_spec.rate),
                      .id = device.name,
                      .card = device.card != PA_INVALID_INDEX ? std::to_string(device.card) : "",
                      .built_in = form != nullptr && std::string_view(form) == "internal"});
    }

    PulseClient& client;
    std::string default_sink = {};
    std::string default_source = {};
    std::set<std::string> device_owners = {};
    std::map<std::size_t, std::string> source_points = {};
    Wiring wiring = {};
};

PulseClient::PulseClient() : loop_(pa_mainloop_new(), pa_mainloop_free), context_(nullptr, close) {
    const MutedStderr muted;  // It complains of a runtime folder that is not the user's.
    if (loop_) context_.reset(pa_context_new(pa_mainloop_get_api(loop_.get()), client_name));
    if (!context_ || pa_context_connect(context(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) < 0) {
        context_.reset();
        return;
    }
    if (!wait_until([this] { return pa_context_get_state(context()) == PA_CONTEXT_READY; },
                    server_patience)) {
        throw std::runtime_error(no_answer);
    }

    Survey survey{*this};
    const auto take_server = [](pa_context* context, const pa_server_info* info, void* self) {
        Survey::take(context, info, 0, self);
    };
    finish(pa_context_get_server_info(context(), take_server, &survey));
    finish(pa_context_get_sink_info_list(context(), Survey::take, &survey));
    finish(pa_context_get_source_info_list(context(), Survey::take, &survey));
    finish(pa_context_get_sink_input_info_list(context(), Survey::take, &survey));
    finish(pa_context_get_source_output_info_list(context(), Survey::take, &survey));
    for (const auto& [number, point] : survey.source_points) {
        ports_[number - first_desktop_number].hears = survey.wiring.upstream_of(point);
    }
}

bool PulseClient::alive() const {
    return context_ && PA_CONTEXT_IS_GOOD(pa_context_get_state(context()));
}

const pa_channel_map& PulseClient::channel_map(const AudioPort& port) const {
    return channel_maps_.at(port.number);
}

void PulseClient::take_news() {
    if (pa_mainloop_prepare(loop_.get(), longest_sleep_microseconds) >= 0 &&
        pa_mainloop_poll(loop_.get()) >= 0) {
        pa_mainloop_dispatch(loop_.get());
    }
}

bool PulseClient::wait_until(const std::function<bool()>& done, std::chrono::seconds patience) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (alive() && !done()) {
        if (std::chrono::steady_clock::now() > deadline) return false;
        take_news();
    }
    return true;
}

void PulseClient::close(pa_context* context) {
    pa_context_disconnect(context);
    pa_context_unref(context);
}

void PulseClient::finish(pa_operation* operation) {
    if (operation == nullptr) return;
    const bool answered = wait_until(
        [operation] { return pa_operation_get_state(operation) != PA_OPERATION_RUNNING; },
        server_patience);
    pa_operation_unref(operation);
    if (!answered) throw std::runtime_error(no_answer);
}

}  // namespace teasel
