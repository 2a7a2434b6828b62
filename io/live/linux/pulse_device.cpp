// A playback and a record stream on PulseAudio, which PortAudio reaches only through ALSA's plugin.
#include <pthread.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstring>
#include <span>
#include <stdexcept>
#include <thread>
#include <utility>

#include "io/live/linux/desktop.h"
#include "io/live/linux/pulse_client.h"
#include "io/live/load_meter.h"
#include "io/live/sound_systems.h"

namespace teasel {
namespace {

// With no input, no player is waiting for the sound, so it may as well be safe.
constexpr double duplex_block_seconds = 0.01;
constexpr double playback_block_seconds = 0.04;
constexpr std::size_t queued_blocks = 4;
constexpr std::chrono::seconds trim_interval{3};

/// Has all of its device's channels, so that the server neither mixes nor reorders them.
class Stream {
public:
    Stream(PulseClient& client, const AudioPort& port, double rate, std::size_t block)
        : channels_(client.channel_map(port).channels) {
        const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(rate),
                                    static_cast<std::uint8_t>(channels_)};
        stream_.reset(pa_stream_new(client.context(), "live", &format, &client.channel_map(port)));
        const auto size = static_cast<std::uint32_t>(bytes(block));
        constexpr auto usual = static_cast<std::uint32_t>(-1);
        const pa_buffer_attr buffers{.maxlength = usual,
                                     .tlength = size * std::uint32_t{queued_blocks},
                                     .prebuf = usual,
                                     .minreq = size,
                                     .fragsize = size};
        // If its device goes, the stream must end, and not move to the laptop's own.
        const auto flags = static_cast<pa_stream_flags_t>(
            PA_STREAM_DONT_MOVE | PA_STREAM_ADJUST_LATENCY | PA_STREAM_AUTO_TIMING_UPDATE |
            PA_STREAM_INTERPOLATE_TIMING);
        if (stream_ && port.inputs > 0) {
            pa_stream_connect_record(get(), port.id.c_str(), &buffers, flags);
        } else if (stream_) {
            pa_stream_connect_playback(get(), port.id.c_str(), &buffers, flags, nullptr, nullptr);
        }
        client.wait_until(
            [this] { return !stream_ || pa_stream_get_state(get()) != PA_STREAM_CREATING; },
            server_patience);
        if (!alive()) {
            throw std::runtime_error("cannot open '" + port.name +
                                     "': " + pa_strerror(pa_context_errno(client.context())));
        }
    }

    [[nodiscard]] pa_stream* get() const { return stream_.get(); }
    [[nodiscard]] bool alive() const {
        return stream_ && pa_stream_get_state(get()) == PA_STREAM_READY;
    }
    [[nodiscard]] std::size_t channels() const { return channels_; }
    [[nodiscard]] std::size_t bytes(std::size_t frames) const {
        return frames * channels_ * sizeof(float);
    }
    [[nodiscard]] std::size_t frames(std::size_t size) const { return size / bytes(1); }

    /// Seconds between the device and us, with all that is queued.
    [[nodiscard]] double latency() const {
        pa_usec_t time = 0;
        int negative = 0;
        if (pa_stream_get_latency(get(), &time, &negative) < 0 || negative != 0) return 0;
        return 1e-6 * static_cast<double>(time);
    }

private:
    std::size_t channels_;
    std::unique_ptr<pa_stream, decltype(&pa_stream_unref)> stream_{nullptr, pa_stream_unref};
};

class PulseDevice final : public AudioDevice {
public:
    PulseDevice(std::unique_ptr<PulseClient> client, const Route& route,
                const DeviceRequest& request)
        : client_(std::move(client)),
          info_(describe(route, request.rate.value_or(std::clamp<double>(
                                    route.output.rate, min_sample_rate, max_sample_rate)))),
          channels_(static_cast<std::size_t>(request.channels)),
          first_input_(static_cast<std::size_t>(request.first_input_channel)),
          outputs_(static_cast<std::size_t>(route.output_channels)),
          block_(request.block.value_or(std::lround(
              info_.rate * (route.input ? duplex_block_seconds : playback_block_seconds)))),
          playback_(*client_, route.output, info_.rate, block_),
          planes_(2 * channels_ * block_),
          interleaved_(playback_.channels() * block_) {
        if (route.input)
            record_ = std::make_unique<Stream>(*client_, *route.input, info_.rate, block_);
        if (client_->is_pipewire() && !request.only) {
            info_.remarks.emplace_back(
                "for less latency and PipeWire's MIDI ports, install its JACK library "
                "(pipewire-jack)");
        }
    }

    ~PulseDevice() override { stop(); }

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

    [[nodiscard]] DeviceHealth health() override {
        return {.alive = alive_,
                .loss = loss_,
                .load = meter_.load(),
                .xruns = xruns_,
                .latency = latency_};
    }

    void start(AudioCallback& callback) override {
        warm_up();
        pa_stream_set_underflow_callback(
            playback_.get(),
            [](pa_stream*, void* self) { ++static_cast<PulseDevice*>(self)->xruns_; }, this);
        thread_ = std::jthread([this, &callback](const std::stop_token& stop) {
            const sched_param priority{.sched_priority = 1};
            pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority);  // Where it is allowed.
            while (!stop.stop_requested() && streams_alive()) {
                while (play_block(callback)) continue;
                if (record_) trim_backlog();
                latency_ = playback_.latency() + (record_ ? record_->latency() : 0);
                client_->take_news();
            }
            if (playback_.alive() && !streams_alive()) loss_ = Loss::input;
            alive_ = streams_alive();
        });
    }

    void stop() noexcept override {
        if (!thread_.joinable()) return;
        thread_ = {};
        play_out();
    }

private:
    [[nodiscard]] bool streams_alive() const {
        return playback_.alive() && (!record_ || record_->alive());
    }
    [[nodiscard]] std::size_t room() const {
        return playback_.frames(pa_stream_writable_size(playback_.get()));
    }
    [[nodiscard]] std::size_t waiting_input() const {
        return record_->frames(pa_stream_readable_size(record_->get()) + unread_.size_bytes());
    }

    void write(std::size_t frames) {
        pa_stream_write(playback_.get(), interleaved_.data(), playback_.bytes(frames), nullptr, 0,
                        PA_SEEK_RELATIVE);
    }

    /// An idle device may sleep for two seconds more. Silence is played until both sides move, or
    /// all the input of that time would stay queued, as delay.
    void warm_up() {
        bool playing = false;
        bool recording = !record_;
        bool filled = false;
        const auto both_move = [&] {
            if (!streams_alive()) return true;
            playing = playing || (filled && room() > 0);
            while (room() > 0) write(std::min(room(), block_));
            filled = true;
            recording = recording || waiting_input() > 0;
            if (record_) discard_input(waiting_input());
            return playing && recording;
        };
        if (!client_->wait_until(both_move, server_patience)) {
            throw std::runtime_error("cannot start " + info_.output + ": it does not answer");
        }
    }

    /// As much as the server has room for and the input has brought, up to a block.
    bool play_block(AudioCallback& callback) {
        std::size_t frames = std::min(room(), block_);
        if (frames > 0 && record_) frames = read(frames);
        if (frames == 0) return false;

        std::array<const float*, max_channels> input{};
        std::array<float*, max_channels> output{};
        for (std::size_t c = 0; c < channels_; ++c) {
            input[c] = &planes_[c * block_];
            output[c] = &planes_[(channels_ + c) * block_];
        }
        const auto began = std::chrono::steady_clock::now();
        callback.process({input.data(), record_ ? channels_ : 0}, {output.data(), channels_},
                         frames);
        meter_.add(std::chrono::steady_clock::now() - began,
                   LoadMeter::Seconds(static_cast<double>(frames) / info_.rate));

        for (std::size_t c = 0; c < outputs_; ++c) {
            const float* plane = output[std::min(c, channels_ - 1)];
            for (std::size_t n = 0; n < frames; ++n) {
                interleaved_[n * playback_.channels() + c] = plane[n];
            }
        }
        write(frames);
        return true;
    }

    /// Returns how many frames there were.
    std::size_t read(std::size_t most) {
        if (unread_.empty()) take_piece();
        const std::size_t stride = record_->channels();
        const std::size_t frames = std::min(most, unread_.size() / stride);
        for (std::size_t c = 0; c < channels_; ++c) {
            for (std::size_t n = 0; n < frames; ++n)
                planes_[c * block_ + n] = unread_[n * stride + first_input_ + c];
        }
        unread_ = unread_.subspan(frames * stride);
        return frames;
    }

    /// The server's pieces have any size, and go only whole. Each is copied and given back at once:
    /// libpulse waits for ever if the server dies while one is held.
    void take_piece() {
        const void* samples = nullptr;  // Stays null for a hole.
        std::size_t size = 0;
        if (pa_stream_peek(record_->get(), &samples, &size) < 0 || size == 0) return;
        piece_.assign(size / sizeof(float), 0.0F);
        if (samples != nullptr) std::memcpy(piece_.data(), samples, size);
        pa_stream_drop(record_->get());
        unread_ = piece_;
    }

    void discard_input(std::size_t frames) {
        for (std::size_t count = 1; frames > 0 && count > 0; frames -= count) {
            count = read(std::min(frames, block_));
        }
    }

    /// Input piles up after a stall, or if its clock is the faster, and one click is better than a
    /// delay that lasts. But some sources come in bursts, so only what is never needed is dropped.
    void trim_backlog() {
        least_backlog_ = std::min(least_backlog_, waiting_input());
        const auto now = std::chrono::steady_clock::now();
        if (now < next_trim_) return;
        if (least_backlog_ > queued_blocks * block_) {
            discard_input(least_backlog_ - block_);
            ++xruns_;
        }
        least_backlog_ = waiting_input();
        next_trim_ = now + trim_interval;
    }

    /// What is queued would otherwise be cut off.
    void play_out() noexcept {
        if (!streams_alive()) return;
        pa_stream_set_underflow_callback(playback_.get(), nullptr, nullptr);
        pa_operation* drain = pa_stream_drain(playback_.get(), nullptr, nullptr);
        if (drain == nullptr) return;
        client_->wait_until(
            [drain] { return pa_operation_get_state(drain) != PA_OPERATION_RUNNING; },
            std::chrono::seconds(1));
        pa_operation_unref(drain);
    }

    std::unique_ptr<PulseClient> client_;
    DeviceInfo info_;
    std::size_t channels_;
    std::size_t first_input_;
    std::size_t outputs_;
    std::size_t block_;
    Stream playback_;
    std::unique_ptr<Stream> record_;
    std::vector<float> piece_;       ///< The latest from the record stream.
    std::span<const float> unread_;  ///< Its end.
    std::size_t least_backlog_ = 0;  ///< Since the last trim.
    std::chrono::steady_clock::time_point next_trim_;
    std::vector<float> planes_;  ///< A block for each input, and then for each output.
    std::vector<float> interleaved_;
    LoadMeter meter_;
    std::atomic<bool> alive_ = true;
    std::atomic<Loss> loss_ = Loss::output;
    std::atomic<std::uint64_t> xruns_ = 0;
    std::atomic<double> latency_ = 0;
    std::jthread thread_;
};

class Pulse final : public Desktop {
public:
    [[nodiscard]] bool alive() const { return client_->alive(); }
    [[nodiscard]] std::vector<AudioPort> ports() const override { return client_->ports(); }

    std::unique_ptr<AudioDevice> open(const Route& route, const DeviceRequest& request) override {
        return std::make_unique<PulseDevice>(std::move(client_), route, request);
    }

private:
    std::unique_ptr<PulseClient> client_ = std::make_unique<PulseClient>();
};

}  // namespace

std::unique_ptr<Desktop> reach_pulse() {
    auto pulse = std::make_unique<Pulse>();
    return pulse->alive() && !pulse->ports().empty() ? std::move(pulse) : nullptr;
}

}  // namespace teasel
