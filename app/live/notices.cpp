#include "app/live/notices.h"

#include <algorithm>
#include <utility>

namespace teasel {
namespace {

constexpr double patience_seconds = 3;
constexpr float quietest_signal = 0.001F;  // -60 dB: an unplugged input still hisses.

std::string audio_advice(const Patch& patch, const DeviceInfo& device) {
    if (patch.player != nullptr) return "the file is silent so far; check --input-channel";
    if (device.input == silent_input_name) return "the null device has no input; try --play FILE";
    return "check the cable and the gain of " + device.input + ", or try --input-channel";
}

}  // namespace

Notices::Notices(const Patch& patch, const DeviceInfo& device, bool pitch_is_given)
    : patch_(patch), no_audio_("no audio has arrived: " + audio_advice(patch, device)) {
    if (!pitch_is_given) {
        no_midi_ = "no MIDI has arrived: check --midi-input, or give the pitch with --note";
    }
}

std::vector<std::string> Notices::update(const Reading& reading) {
    std::vector<std::string> due;
    const auto say_once = [&due](std::optional<std::string>& notice, bool now) {
        if (now && notice) due.push_back(*std::exchange(notice, std::nullopt));
    };

    if (reading.input_peak >= quietest_signal) no_audio_.reset();
    if (reading.last_midi.status != 0) no_midi_.reset();
    say_once(no_audio_, reading.seconds >= patience_seconds);
    say_once(no_midi_, reading.seconds >= patience_seconds);
    if (const MidiInput* midi = patch_.midi_input) {
        say_once(midi_flood_, midi->has_overflowed());
        if (reading.device.alive) note_sources(*midi, due);
    }
    if (const Recorder* recorder = patch_.recorder;
        recorder != nullptr && recorder->failed() && !std::exchange(recording_failed_, true)) {
        due.push_back(recorder->cause() + "; the recording ends here, and the sound goes on");
    }
    if (std::exchange(stalled_, reading.stalled) != reading.stalled) {
        due.emplace_back(stalled_ ? "the audio device has stopped asking for sound"
                                  : "the audio device is asking for sound again");
    }
    return due;
}

void Notices::note_sources(const MidiInput& midi, std::vector<std::string>& due) {
    const std::vector<std::string> before = std::exchange(sources_, midi.sources());
    for (const std::string& source : before) {
        if (std::ranges::count(sources_, source) == 0) due.push_back("MIDI: lost " + source);
    }
    for (const std::string& source : sources_) {
        if (std::ranges::count(before, source) == 0) due.push_back("MIDI: " + source);
    }
}

}  // namespace teasel
