#include "app/live/session.h"

#include <chrono>
#include <thread>

#include "app/interrupt.h"

namespace teasel {

Session::Session(AudioDevice& device, const EngineConfig& config, const Patch& patch)
    : device_(device),
      engine_(config),
      callback_(engine_, config.sample_rate, patch),
      control_(engine_) {}

Ending Session::play(const std::function<void(const Reading&)>& observe) {
    device_.start(callback_);
    while (true) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        const bool finished = callback_.finished();
        const bool interrupted = InterruptWatch::signal() != 0;
        const bool lost = !device_.health().alive;
        if (finished || interrupted || lost) device_.stop();
        observe(read());

        if (finished) return Ending::finished;
        if (interrupted) return Ending::interrupted;
        if (lost) return Ending::device_lost;
    }
}

Reading Session::read() {
    const DeviceInfo& info = device_.info();
    Meters& meters = callback_.meters();
    return {.seconds = static_cast<double>(meters.frames) / info.rate,
            .engine = engine_.status(),
            .input_peak = meters.input.take(),
            .output_peak = meters.output.take(),
            .limited = meters.limited.exchange(false),
            .last_midi = meters.last_midi,
            .device = device_.health(),
            .latency = info.latency + static_cast<double>(engine_.latency()) / info.rate};
}

}  // namespace teasel
