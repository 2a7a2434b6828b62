#include "engine/controls.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "engine/midi_control.h"

namespace teasel {

Controls::Controls(const Settings& initial, MidiMap map) : map_(std::move(map)) {
    for (const ParameterInfo& info : parameter_table()) set(info.id, initial[info.id]);
}

void Controls::set(Parameter id, float value) noexcept {
    if (std::isnan(value)) return;
    const ParameterInfo& info = describe(id);
    values_[static_cast<std::size_t>(id)].store(std::clamp(value, info.minimum, info.maximum),
                                                std::memory_order_relaxed);
    changed_.store(true, std::memory_order_release);
}

float Controls::get(Parameter id) const noexcept {
    return values_[static_cast<std::size_t>(id)].load(std::memory_order_relaxed);
}

void Controls::handle(const MidiEvent& event) noexcept {
    if (event.kind() != MidiEvent::Kind::controller) return;
    for (const auto& [controller, parameter] : map_) {
        if (controller == event.data1) set(parameter, controller_value(parameter, event.data2));
    }
}

bool Controls::refresh(Settings& settings) noexcept {
    if (!changed_.load(std::memory_order_relaxed)) return false;
    changed_.exchange(false, std::memory_order_acquire);
    for (const ParameterInfo& info : parameter_table()) settings.set(info.id, get(info.id));
    return true;
}

}  // namespace teasel
