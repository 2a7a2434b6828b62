#include "app/live/live.h"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <memory>
#include <utility>

#include "app/errors.h"
#include "app/interrupt.h"
#include "app/live/notices.h"
#include "app/live/performance.h"
#include "app/live/session.h"
#include "app/live/status_line.h"
#include "app/panel/panel.h"
#include "engine/text.h"
#include "io/file_error.h"

namespace teasel {
namespace {

// The loop is held in memory: this is 1 GB, or 46 minutes of stereo at 48 kHz.
constexpr std::uint64_t max_loop_samples = std::uint64_t{1} << 28;

double parse_seconds(const std::string& text) {
    const std::optional<double> seconds = parse_number(text);
    if (!seconds || *seconds <= 0 || *seconds > 1e9) {
        throw UsageError("--seconds needs a time above 0, not " + in_quotes(text));
    }
    return *seconds;
}

void check_recording_path(const std::string& path, const LiveOptions& options) {
    if (!std::filesystem::exists(path)) return;
    std::error_code missing;
    if (options.play && std::filesystem::equivalent(path, *options.play, missing)) {
        throw UsageError("--record would overwrite " + in_quotes(path) + ", which --play reads");
    }
    if (!options.force) throw FileError("write", path, "it exists; add --force to replace it");
}

DeviceRequest device_request(const LiveOptions& options) {
    return {.input = options.input,
            .output = options.output,
            .wants_input = !options.play && !options.demo,
            .channels = options.channels.value_or(1),
            .first_input_channel = options.input_channel.value_or(1) - 1,
            .rate = options.rate,
            .preferred_rate = {},
            .block = options.block};
}

/// Reads the file, and lets it settle whatever the options leave open in `request`.
Sound read_loop(const std::string& path, const LiveOptions& options, DeviceRequest& request) {
    const SoundReader header(path);
    const auto [rate, channels, sample_type] = header.format();
    if (header.frames() > max_loop_samples / static_cast<std::uint64_t>(channels)) {
        throw FileError("loop", path, "it is too long to hold in memory; use `teasel render`");
    }
    if (rate < min_sample_rate || rate > max_sample_rate) {
        throw FileError("loop", path, "its rate is outside 8 to 192 kHz");
    }
    request.preferred_rate = rate;
    if (!options.channels && !options.input_channel) request.channels = std::min(channels, 2);
    if (const int needed = request.first_input_channel + request.channels; needed > channels) {
        throw UsageError(in_quotes(path) + " has no channel " + std::to_string(needed) + ", only " +
                         std::to_string(channels));
    }
    Sound sound = read_sound(path);
    if (sound.samples.empty()) throw FileError("loop", path, "it is empty");
    return sound;
}

void announce(const LiveOptions& options, const DeviceInfo& device, int channels,
              const MidiInput& midi) {
    const std::string input = options.demo ? "the demo" : options.play.value_or(device.input);
    std::cerr << "audio: " << input << " -> " << device.output << ", " << std::lround(device.rate)
              << " Hz, " << channels << (channels == 1 ? " channel\n" : " channels\n");
    if (options.block && device.on_jack) {
        std::cerr << "--block is ignored: the JACK server sets the block size\n";
    }
    for (const std::string& source : midi.sources()) std::cerr << "MIDI: " << source << '\n';
    if (!midi.is_open()) {
        std::cerr << "MIDI: no ports, as there is no ALSA sequencer and no JACK server\n";
    } else if (midi.sources().empty()) {
        std::cerr << "MIDI: no hardware found; connect a source to teasel's midi_in\n";
    }
}

/// The demo needs no input, and its panel is worth seeing with no output either.
std::unique_ptr<AudioDevice> open_device(DeviceRequest request, const LiveOptions& options) {
    try {
        return open_audio_device(request);
    } catch (const NoSoundCard&) {
        if (!options.demo || !options.output.empty()) throw;
        std::cerr << "there is no sound card, so the demo plays silently\n";
    }
    request.output = null_device_name;
    return open_audio_device(request);
}

Ending perform(Session& session, const DeviceInfo& device, const EngineConfig& config,
               const Patch& patch, std::optional<Panel>& panel) {
    StatusLine status(config.tuning_hz);
    Notices notices(patch, device, !config.held_hz.empty() || !patch.sequence.empty());
    return session.play([&](const Reading& reading) {
        for (const std::string& notice : notices.update(reading)) status.say(notice);
        status.show(reading);
        if (panel) panel->update(reading);
    });
}

}  // namespace

void live(const LiveOptions& options) {
    // Whatever can be wrong with the call is found before a device is touched.
    EngineConfig config = engine_config(options.engine);
    Patch patch{.sequence = midi_sequence(options.engine)};
    const double seconds = options.seconds ? parse_seconds(*options.seconds) : 0;
    if (options.record) check_recording_path(*options.record, options);
    DeviceRequest request = device_request(options);
    Sound loop = options.play ? read_loop(*options.play, options, request) : Sound{};
    auto server = options.panel ? std::make_unique<PanelServer>(*options.panel) : nullptr;

    const InterruptWatch interrupt_watch;
    std::signal(SIGPIPE, SIG_IGN);  // The sound must outlive whatever reads the status line.
    const std::unique_ptr<AudioDevice> device = open_device(request, options);
    const DeviceInfo& info = device->info();
    config.sample_rate = info.rate;
    config.channels = request.channels;
    if (options.seconds) patch.frames = static_cast<std::uint64_t>(std::round(seconds * info.rate));

    MidiInput midi(options.midi_input, info.on_jack);
    patch.midi_input = &midi;
    std::optional<LoopPlayer> player;
    if (options.demo) {
        Performance performance = demo_performance(static_cast<int>(info.rate));
        loop = std::move(performance.sound);
        if (!options.engine.midi_file) patch.sequence = std::move(performance.notes);
    }
    if (options.play || options.demo) {
        patch.player = &player.emplace(std::exchange(loop, {}), request.first_input_channel,
                                       request.channels, info.rate);
    }
    std::optional<Recorder> recorder;
    if (options.record) {
        const SoundFormat format{static_cast<int>(info.rate), request.channels};
        patch.recorder = &recorder.emplace(*options.record, format, SoundWriter::Mode::recording);
    }

    std::optional<Taps> taps;
    if (server) patch.taps = &taps.emplace(config);

    announce(options, info, request.channels, midi);
    Session session(*device, config, patch);
    std::optional<Panel> panel;
    if (server) {
        panel.emplace(std::move(server), session.engine(), config, *taps);
        std::cout << panel->url() << '\n' << std::flush;
    }
    const Ending ending = perform(session, info, config, patch, panel);
    if (recorder) {
        recorder->finish();
        std::cerr << "recorded " << recorder->path().string() << '\n';
    }
    if (ending == Ending::device_lost) throw DeviceLost(info);
}

}  // namespace teasel
