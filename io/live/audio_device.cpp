#include "io/live/audio_device.h"

#include "io/live/null_device.h"
#include "io/live/sound_card.h"

namespace teasel {

std::unique_ptr<AudioDevice> open_audio_device(const DeviceRequest& request) {
    if (request.output != null_device_name) return open_sound_card(request);
    if (!request.input.empty() && request.input != null_device_name) {
        throw std::invalid_argument("the null output cannot take its input from '" + request.input +
                                    "': use --play FILE, or a real output");
    }
    return std::make_unique<NullDevice>(request);
}

}  // namespace teasel
