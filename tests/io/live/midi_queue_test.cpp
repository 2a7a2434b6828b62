#include "io/live/midi_queue.h"

#include <doctest/doctest.h>

#include <array>
#include <vector>

namespace teasel::test {

using Bytes = std::vector<std::uint8_t>;

TEST_CASE("the MIDI queue keeps whole channel messages only") {
    MidiQueue queue;
    for (const Bytes& message :
         {Bytes{}, Bytes{0xF8}, Bytes{0xF0, 0x7E, 0xF7}, Bytes{0xF2, 1, 2}, Bytes{0x90, 60},
          Bytes{0x90, 200, 1}, Bytes{60, 100, 1}, Bytes{0x91, 60, 100}, Bytes{0xC0, 5}}) {
        queue.push(message);
    }
    std::array<MidiEvent, 8> events;
    REQUIRE(queue.pop(events) == 2);
    CHECK(events[0].status == 0x91);
    CHECK(events[0].data2 == 100);
    CHECK(events[1].data1 == 5);
    CHECK(queue.lost() == 0);
}

TEST_CASE("the MIDI queue holds its capacity in order, and counts what it cannot") {
    MidiQueue queue;
    constexpr std::size_t flood = 4 * MidiQueue::capacity;
    for (int round = 0; round < 3; ++round) {
        const std::uint64_t lost_before = queue.lost();
        for (std::size_t n = 0; n < flood; ++n) {
            queue.push(Bytes{0xE0, static_cast<std::uint8_t>(n % 128),
                             static_cast<std::uint8_t>(n / 128)});
        }
        std::size_t in_order = 0;
        std::array<MidiEvent, 100> events;
        while (const std::size_t count = queue.pop(events)) {
            for (const MidiEvent& event : std::span(events).first(count)) {
                if (event.data2 * 128U + event.data1 == in_order) ++in_order;
            }
        }
        CHECK(in_order >= MidiQueue::capacity);
        CHECK(in_order < flood);  // It has not grown.
        CHECK(queue.lost() - lost_before == flood - in_order);
    }
}

}  // namespace teasel::test
