#include "io/live/midi_queue.h"

#include <concurrentqueue/concurrentqueue.h>

namespace teasel {
namespace {

std::size_t message_size(MidiEvent::Kind kind) {
    return kind == MidiEvent::Kind::program || kind == MidiEvent::Kind::pressure ? 2 : 3;
}

}  // namespace

struct MidiQueue::Storage {
    moodycamel::ConcurrentQueue<MidiEvent> queue{capacity, 1, 0};
    moodycamel::ProducerToken producer{queue};  // Without a token, the first push would allocate.
};

MidiQueue::MidiQueue() : storage_(std::make_unique<Storage>()) {}
MidiQueue::~MidiQueue() = default;

bool MidiQueue::push(std::span<const std::uint8_t> message) noexcept {
    if (message.size() < 2) return false;
    const MidiEvent event{.status = message[0],
                          .data1 = message[1],
                          .data2 = message.size() > 2 ? message[2] : std::uint8_t{0}};
    if (event.kind() == MidiEvent::Kind::system || message.size() != message_size(event.kind()) ||
        event.data1 > 127 || event.data2 > 127) {
        return false;
    }
    const bool kept = storage_->queue.try_enqueue(storage_->producer, event);
    if (!kept) ++lost_;
    return kept;
}

std::size_t MidiQueue::pop(std::span<MidiEvent> events) noexcept TEASEL_NONBLOCKING {
    std::size_t count = 0;
    while (count < events.size() &&
           storage_->queue.try_dequeue_from_producer(storage_->producer, events[count])) {
        ++count;
    }
    return count;
}

}  // namespace teasel
