// An engine playing on a device, with its control thread, for as long as this lives.
#pragma once

#include <cstdint>
#include <functional>

#include "app/live/live_callback.h"
#include "engine/control_thread.h"
#include "engine/engine.h"
#include "io/live/audio_device.h"

namespace teasel {

struct Reading {
    double seconds = 0;  ///< Of audio so far.
    EngineStatus engine;
    // Since the last reading.
    float input_peak = 0;
    float output_peak = 0;
    bool limited = false;

    MidiEvent last_midi;  ///< Its status is 0 until there is one.
    DeviceHealth device;
    double latency = 0;  ///< Seconds: the device's and the engine's.
};

enum class Ending : std::uint8_t { finished, interrupted, device_lost };

class Session {
public:
    /// `config` must have the device's rate.
    Session(AudioDevice& device, const EngineConfig& config, const Patch& patch);
    ~Session() { device_.stop(); }
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    [[nodiscard]] Engine& engine() noexcept { return engine_; }

    /// Plays until the patch's last frame, an InterruptWatch's signal or the loss of the device.
    /// `observe` gets about ten readings a second, and one at the end.
    Ending play(const std::function<void(const Reading&)>& observe);

private:
    Reading read();

    AudioDevice& device_;
    Engine engine_;
    LiveCallback callback_;
    ControlThread control_;
};

}  // namespace teasel
