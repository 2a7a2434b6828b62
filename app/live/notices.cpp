#include "app/live/notices.h"

#include <utility>

namespace teasel {
namespace {

constexpr double patience_seconds = 3;
constexpr int patience_readings = 30;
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
    say_once(midi_lost_, patch_.midi_input != nullptr && patch_.midi_input->lost() > 0);
    say_once(recording_failed_, patch_.recorder != nullptr && patch_.recorder->failed());

    idle_readings_ = reading.seconds > last_seconds_ ? 0 : idle_readings_ + 1;
    last_seconds_ = reading.seconds;
    if (idle_readings_ == patience_readings) {
        due.emplace_back("the audio device has stopped asking for sound; still waiting");
    }
    return due;
}

}  // namespace teasel
