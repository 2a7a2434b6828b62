// Whatever a MIDI port sends, the pitch and the controls stay sane, and no note gets stuck.
// The input is four bytes of set-up, then messages of three bytes.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/controls.h"
#include "io/live/midi_queue.h"
#include "tests/fuzz/harness.h"

namespace teasel::test {
namespace {

std::uint8_t take_byte(std::string_view& input) {
    if (input.empty()) return 0;
    const auto byte = static_cast<std::uint8_t>(input.front());
    input.remove_prefix(1);
    return byte;
}

MidiSetup take_setup(std::string_view& input) {
    MidiSetup setup;
    setup.channels = take_byte(input);
    setup.channels |= take_byte(input) << 8U;
    setup.lower_zone = take_byte(input) % midi_channels;
    setup.upper_zone = take_byte(input) % std::max(1, midi_channels - 1 - setup.lower_zone);
    return setup;
}

/// As a port's message reaches the audio callback, if it does.
std::optional<MidiEvent> take_event(std::string_view& input) {
    static MidiQueue queue;
    const std::array message{take_byte(input), take_byte(input), take_byte(input)};
    const bool kept = queue.push(message) || queue.push(std::span(message).first(2));
    std::array<MidiEvent, 2> events;
    expect(queue.pop(events) == (kept ? 1 : 0));
    if (!kept) return std::nullopt;
    expect(events[0].status == message[0] && events[0].data1 == message[1]);
    return events[0];
}

MidiMap map_with_expression() {
    MidiMap map = default_midi_map();
    for (const char* mapping :
         {"pressure=noise:-12..6", "velocity=even:0..off", "bend=brightness", "cc33=inharmonicity"})
        apply_mapping(map, mapping);
    return map;
}

}  // namespace

void fuzz(std::string_view input) {
    static const MidiMap map = map_with_expression();
    NoteState notes(440, take_setup(input));
    Controls controls({}, map);
    while (!input.empty()) {
        const std::optional<MidiEvent> event = take_event(input);
        if (!event) continue;
        notes.handle(*event);
        controls.handle(*event, notes);
        expect(std::isfinite(notes.hz()) &&
               (notes.held().empty() ? notes.hz() == 0 : notes.hz() > 0));
    }
    for (const HeldNote& note : notes.held()) expect(std::isnormal(notes.hz_of(note)));
    for (const MidiMapping& mapping : map) {
        const ParameterInfo& info = describe(mapping.parameter);
        expect(controls.get(info.id) >= info.minimum && controls.get(info.id) <= info.maximum);
    }

    // The player lets go of the pedals and the keys.
    for (std::uint8_t status = 0xB0; status < 0xC0; ++status)
        notes.handle({.status = status, .data1 = 64});
    const std::vector<HeldNote> down(notes.held().begin(), notes.held().end());
    for (const HeldNote& note : down)
        notes.handle({.status = static_cast<std::uint8_t>(0x80 | note.channel), .data1 = note.key});
    expect(notes.held().empty() && notes.hz() == 0);
}

}  // namespace teasel::test
