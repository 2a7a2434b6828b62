#include "engine/registered_parameters.h"

#include <algorithm>
#include <span>

namespace teasel {

void send_midi(Engine& engine, MidiEvent::Kind kind, int channel, std::uint8_t data1,
               std::uint8_t data2) noexcept {
    const auto status = static_cast<std::uint8_t>(static_cast<int>(kind) | channel);
    const std::array event{MidiEvent{0, status, data1, data2}};
    engine.process({.input = {}, .output = {}, .frames = 0, .midi = event});
}

bool RegisteredParameters::hear(const MidiEvent& event) noexcept {
    if (event.kind() != MidiEvent::Kind::controller) return false;
    Selection& selection = selections_[event.channel()];
    switch (event.data1) {
        case cc::registered_coarse:
            selection.page = event.data2;
            return false;
        case cc::registered_fine:
            selection.number = event.data2;
            return false;
        case cc::unregistered_coarse:
        case cc::unregistered_fine:
        case cc::reset_controllers:
            selection = {};
            return false;
        case cc::data_coarse:
        case cc::data_fine:
            if (selection.page != 0 || selection.number >= cc::registered_count) return false;
            enter_data(event);
            return true;
        default:
            return false;
    }
}

void RegisteredParameters::enter_data(const MidiEvent& event) noexcept {
    const Entry entered{static_cast<std::uint8_t>(event.channel()),
                        selections_[event.channel()].number, event.data2};
    const auto known = std::span(entries_).first(entry_count_);
    const auto old = std::ranges::find_if(known, [&](const Entry& entry) {
        return entry.channel == entered.channel && entry.number == entered.number;
    });
    if (event.data1 == cc::data_fine) {
        if (old != known.end()) old->fine = event.data2;
    } else if (old == known.end()) {
        entries_[entry_count_++] = entered;
    } else {
        std::shift_left(old, known.end(), 1);
        known.back() = entered;
    }
}

void RegisteredParameters::teach(Engine& engine) const noexcept {
    const auto control = [&](int channel, std::uint8_t controller, std::uint8_t value) {
        send_midi(engine, MidiEvent::Kind::controller, channel, controller, value);
    };
    const auto select = [&](int channel, Selection selection) {
        control(channel, cc::registered_coarse, selection.page);
        control(channel, cc::registered_fine, selection.number);
    };
    for (const Entry& entry : std::span(entries_).first(entry_count_)) {
        select(entry.channel, {0, entry.number});
        control(entry.channel, cc::data_coarse, entry.coarse);
        control(entry.channel, cc::data_fine, entry.fine);
    }
    for (int channel = 0; channel < midi_channels; ++channel) select(channel, selections_[channel]);
}

}  // namespace teasel
