#include "io/live/sound_card.h"

#include <pa_jack.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <optional>
#include <thread>

#include "io/live/close_or_abandon.h"
#include "io/live/jack_watch.h"
#include "io/live/port_audio.h"
#include "io/live/route.h"
#include "io/live/sound_systems.h"

namespace teasel {
namespace {

/// Passes PortAudio's calls on to a callback that can be withdrawn without the server's help.
class Relay {
public:
    Relay(const DeviceRequest& request, const Route& route)
        : channels_(static_cast<std::size_t>(request.channels)),
          first_input_(static_cast<std::size_t>(request.first_input_channel)),
          outputs_(static_cast<std::size_t>(route.output_channels)) {}

    void attach(AudioCallback& callback) noexcept { callback_ = &callback; }

    void withdraw() noexcept {
        callback_ = nullptr;
        while (busy_) std::this_thread::yield();
    }

    [[nodiscard]] std::uint64_t xruns() const noexcept { return xruns_; }

    static int call(const void* input, void* output, unsigned long frames,
                    const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags,
                    void* self) noexcept TEASEL_NONBLOCKING {
        auto& relay = *static_cast<Relay*>(self);
        if ((flags & (paInputOverflow | paOutputUnderflow)) != 0) ++relay.xruns_;
        relay.process(static_cast<const float* const*>(input), static_cast<float* const*>(output),
                      frames);
        return paContinue;
    }

private:
    void process(const float* const* input, float* const* output, std::size_t frames) noexcept
        TEASEL_NONBLOCKING {
        busy_ = true;
        if (AudioCallback* callback = callback_) {
            callback->process(
                input != nullptr ? InputChannels(input + first_input_, channels_) : InputChannels(),
                {output, channels_}, frames);
        } else {
            for (std::size_t c = 0; c < channels_; ++c) std::fill_n(output[c], frames, 0.0F);
        }
        busy_ = false;
        if (outputs_ > channels_) std::copy_n(output[0], frames, output[1]);
    }

    std::size_t channels_;
    std::size_t first_input_;
    std::size_t outputs_;
    std::atomic<AudioCallback*> callback_ = nullptr;
    std::atomic<bool> busy_ = false;
    std::atomic<std::uint64_t> xruns_ = 0;
};

PaStreamParameters stream_side(const AudioPort& port, int channels) {
    return {.device = static_cast<PaDeviceIndex>(port.number),
            .channelCount = channels,
            .sampleFormat = paFloat32 | paNonInterleaved,
            .suggestedLatency = 0,  // With a fixed block, as few buffers as the driver allows.
            .hostApiSpecificStreamInfo = nullptr};
}

/// Everything that PortAudio may still touch if it has to be abandoned.
struct Connection {
    explicit Connection(const DeviceRequest& request)
        : route(choose_route(library.ports(), request)), relay(request, route) {
        PaStreamParameters output = stream_side(route.output, route.output_channels);
        PaStreamParameters input =
            stream_side(route.input.value_or(route.output), route.input_channels);
        const PaStreamParameters* wanted_input = route.input ? &input : nullptr;

        // Under JACK, any fixed size would add a block of delay.
        const std::size_t block = route.output.on_jack()
                                      ? paFramesPerBufferUnspecified
                                      : request.block.value_or(paFramesPerBufferUnspecified);
        if (block == paFramesPerBufferUnspecified) {
            input.suggestedLatency = Pa_GetDeviceInfo(input.device)->defaultLowInputLatency;
            output.suggestedLatency = Pa_GetDeviceInfo(output.device)->defaultLowOutputLatency;
        }

        const MutedStderr muted;
        double rate = request.rate.value_or(request.preferred_rate.value_or(route.output.rate));
        if (!request.rate && Pa_IsFormatSupported(wanted_input, &output, rate) != paNoError) {
            rate = route.output.rate;
        }

        PaStream* opened = nullptr;
        check_port_audio(Pa_OpenStream(&opened, wanted_input, &output, rate, block, paDitherOff,
                                       Relay::call, &relay),
                         "cannot open '" + route.output.name + "' at " +
                             std::to_string(std::lround(rate)) + " Hz");
        stream.reset(opened);
        if (route.output.system == "ALSA") PaAlsa_EnableRealtimeScheduling(opened, 1);
        if (route.output.on_jack()) {
            const char* own_client = nullptr;
            check_port_audio(PaJack_GetClientName(&own_client), "cannot join the JACK server");
            jack.emplace(route, own_client);
        }
    }

    PortAudio library;
    Route route;
    Relay relay;
    std::unique_ptr<PaStream, decltype(&Pa_CloseStream)> stream{nullptr, Pa_CloseStream};
    std::optional<JackWatch> jack;
};

class SoundCard final : public AudioDevice {
public:
    explicit SoundCard(const DeviceRequest& request)
        : connection_(std::make_unique<Connection>(request)) {
        const Route& route = connection_->route;
        const PaStreamInfo& stream = *Pa_GetStreamInfo(connection_->stream.get());
        const auto title = [](const AudioPort& port) {
            return port.name + " (" + port.system + ")";
        };
        info_ = {.input = route.input ? title(*route.input) : "",
                 .output = title(route.output),
                 .rate = std::round(stream.sampleRate),
                 .on_jack = route.output.on_jack(),
                 .names = {route.output.system, route.input.value_or(AudioPort{}).name,
                           route.output.name}};
        latency_ = stream.inputLatency + stream.outputLatency;
    }

    ~SoundCard() override {
        if (started_ && !is_active()) {
            // A dead server never answers, and the player should hear of it at once.
            close_or_abandon(std::move(connection_), std::chrono::milliseconds(200));
        } else {
            close_or_abandon(std::move(connection_));
        }
    }

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

    [[nodiscard]] DeviceHealth health() override {
        std::optional<JackWatch>& jack = connection_->jack;
        const bool alive = is_active() && (!jack || jack->intact());
        // On JACK, the stream's own figures leave out a block on each side, and never change.
        if (alive && jack) latency_ = jack->latency();
        return {.alive = alive,
                .load = Pa_GetStreamCpuLoad(connection_->stream.get()),
                .xruns = connection_->relay.xruns(),
                .latency = latency_};
    }

    void start(AudioCallback& callback) override {
        check_port_audio(Pa_StartStream(connection_->stream.get()), "cannot start " + info_.output);
        started_ = true;
        // Only now are JACK's ports connected, so that the first frame is heard.
        connection_->relay.attach(callback);
    }

    void stop() noexcept override { connection_->relay.withdraw(); }

private:
    [[nodiscard]] bool is_active() const {
        return Pa_IsStreamActive(connection_->stream.get()) == 1;
    }

    std::unique_ptr<Connection> connection_;
    DeviceInfo info_;
    double latency_ = 0;
    bool started_ = false;
};

}  // namespace

std::unique_ptr<AudioDevice> open_sound_card(const DeviceRequest& request) {
    // PortAudio opens every card to list it, which could keep JACK from its own as it restarts.
    if (request.only && request.only->system == jack_system &&
        !JackClient("teasel-knock").alive()) {
        throw NoSoundCard();
    }
    return std::make_unique<SoundCard>(request);
}

}  // namespace teasel
