#include "app/plugin/midi_memory.h"

#include <algorithm>
#include <span>

namespace teasel::plugin {
namespace {

using Kind = MidiEvent::Kind;

enum Controller : std::uint8_t {
    data_coarse = 6,
    data_fine = 38,
    sustain = 64,
    unregistered_fine = 98,
    unregistered_coarse = 99,
    registered_fine = 100,
    registered_coarse = 101,
    reset_controllers = 121,
};

void send(Engine& engine, Kind kind, int channel, std::uint8_t data1, std::uint8_t data2) noexcept {
    const auto status = static_cast<std::uint8_t>(static_cast<int>(kind) | channel);
    const std::array event{MidiEvent{0, status, data1, data2}};
    engine.process({.input = {}, .output = {}, .frames = 0, .midi = event});
}

}  // namespace

void MidiMemory::hear(const MidiEvent& event) noexcept {
    notes_.handle(event);
    if (event.kind() == Kind::controller) control(event);
    if (event.kind() == Kind::bend) {
        channels_[event.channel()].bend_fine = event.data1;
        channels_[event.channel()].bend_coarse = event.data2;
    }
}

void MidiMemory::control(const MidiEvent& event) noexcept {
    Channel& channel = channels_[event.channel()];
    switch (event.data1) {
        case sustain:
            channel.pedal = event.data2;
            break;
        case registered_coarse:
            channel.page = event.data2;
            break;
        case registered_fine:
            channel.number = event.data2;
            break;
        case unregistered_coarse:
        case unregistered_fine:
            channel.page = channel.number = nothing;
            break;
        case data_coarse:
        case data_fine:
            if (channel.page == 0 && channel.number < registered_numbers) enter_data(event);
            break;
        case reset_controllers:
            channel = {};
            break;
        default:
            break;
    }
}

void MidiMemory::enter_data(const MidiEvent& event) noexcept {
    const Entry entered{static_cast<std::uint8_t>(event.channel()),
                        channels_[event.channel()].number, event.data2};
    const auto known = std::span(entries_).first(entry_count_);
    const auto old = std::ranges::find_if(known, [&](const Entry& entry) {
        return entry.channel == entered.channel && entry.number == entered.number;
    });
    if (event.data1 == data_fine) {
        if (old != known.end()) old->fine = event.data2;
    } else if (old == known.end()) {
        entries_[entry_count_++] = entered;
    } else {
        std::shift_left(old, known.end(), 1);
        known.back() = entered;
    }
}

void MidiMemory::teach(Engine& engine) const noexcept {
    const auto control = [&](int channel, Controller controller, std::uint8_t value) {
        send(engine, Kind::controller, channel, controller, value);
    };
    for (const Entry& entry : std::span(entries_).first(entry_count_)) {
        control(entry.channel, registered_coarse, 0);
        control(entry.channel, registered_fine, entry.number);
        control(entry.channel, data_coarse, entry.coarse);
        control(entry.channel, data_fine, entry.fine);
    }
    for (int index = 0; index < midi_channels; ++index) {
        const Channel& channel = channels_[index];
        control(index, registered_coarse, channel.page);
        control(index, registered_fine, channel.number);
        control(index, sustain, channel.pedal);
        send(engine, Kind::bend, index, channel.bend_fine, channel.bend_coarse);
    }
    for (const HeldNote& note : notes_.held()) {
        send(engine, Kind::note_on, note.channel, note.key, note.velocity);
        if (!note.key_down) send(engine, Kind::note_off, note.channel, note.key, 0);
    }
}

}  // namespace teasel::plugin
