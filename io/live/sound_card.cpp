#include "io/live/sound_card.h"

#include <pa_linux_alsa.h>
#include <portaudio.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <thread>

#include "io/live/close_or_abandon.h"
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
    }

    PortAudio library;
    Route route;
    Relay relay;
    std::unique_ptr<PaStream, decltype(&Pa_CloseStream)> stream{nullptr, Pa_CloseStream};
};

double round_trip(const Route& route, const PaStreamInfo& stream) {
    if (!route.output.on_jack()) return stream.inputLatency + stream.outputLatency;
    // The stream's figures leave out a block on each side; the devices' are the server's own.
    const auto device = [](const AudioPort& port) {
        return Pa_GetDeviceInfo(static_cast<PaDeviceIndex>(port.number));
    };
    return device(route.output)->defaultLowOutputLatency +
           (route.input ? device(*route.input)->defaultLowInputLatency : 0);
}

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
                 .latency = round_trip(route, stream),
                 .on_jack = route.output.on_jack()};
    }

    ~SoundCard() override {
        if (started_ && !health().alive) {
            // A dead server never answers, and the player should hear of it at once.
            close_or_abandon(std::move(connection_), std::chrono::milliseconds(200));
        } else {
            close_or_abandon(std::move(connection_));
        }
    }

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

    [[nodiscard]] DeviceHealth health() const override {
        PaStream* stream = connection_->stream.get();
        return {.alive = Pa_IsStreamActive(stream) == 1,
                .load = Pa_GetStreamCpuLoad(stream),
                .xruns = connection_->relay.xruns()};
    }

    void start(AudioCallback& callback) override {
        check_port_audio(Pa_StartStream(connection_->stream.get()), "cannot start " + info_.output);
        started_ = true;
        // Only now are JACK's ports connected, so that the first frame is heard.
        connection_->relay.attach(callback);
    }

    void stop() noexcept override { connection_->relay.withdraw(); }

private:
    std::unique_ptr<Connection> connection_;
    DeviceInfo info_;
    bool started_ = false;
};

}  // namespace

std::unique_ptr<AudioDevice> open_sound_card(const DeviceRequest& request) {
    return std::make_unique<SoundCard>(request);
}

}  // namespace teasel
