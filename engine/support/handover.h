// Passes data to and from the audio step without a lock: a queue for plain values, and a hand-over
// for objects that own memory, such as filter designs.
#pragma once

#include <concurrentqueue.h>

#include <atomic>
#include <cstddef>
#include <memory>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace teasel {

/// Carries plain values from one thread to one other. Neither end allocates, locks or waits.
template <typename Item>
class BoundedQueue {
    static_assert(std::is_trivially_copyable_v<Item>, "copying an item must not allocate");

public:
    explicit BoundedQueue(std::size_t capacity)
        // A block is reused only when all of it has been read, so one more is needed.
        : capacity_(capacity), queue_(capacity + Traits::BLOCK_SIZE, 1, 0), producer_(queue_) {
        if (!producer_.valid()) throw std::bad_alloc();
    }

    /// False if the queue is full.
    [[nodiscard]] bool try_push(const Item& item) noexcept {
        const std::size_t pushed = pushed_.load(std::memory_order_relaxed);
        const std::size_t waiting = pushed - popped_.load(std::memory_order_acquire);
        if (waiting == capacity_ || !queue_.try_enqueue(producer_, item)) return false;
        pushed_.store(pushed + 1, std::memory_order_release);
        return true;
    }

    /// False if the queue is empty.
    [[nodiscard]] bool try_pop(Item& item) noexcept {
        // Most calls find nothing, and the counts say so far sooner than the queue does.
        const std::size_t popped = popped_.load(std::memory_order_relaxed);
        if (popped == pushed_.load(std::memory_order_acquire)) return false;
        if (!queue_.try_dequeue_from_producer(producer_, item)) return false;
        popped_.store(popped + 1, std::memory_order_release);
        return true;
    }

    /// Empties the queue, and keeps only its last item.
    [[nodiscard]] std::optional<Item> pop_newest() noexcept {
        std::optional<Item> newest;
        for (Item item; try_pop(item);) newest = item;
        return newest;
    }

private:
    struct Traits : moodycamel::ConcurrentQueueDefaultTraits {
        // Items may be whole frames of audio, and the default block holds 32.
        static constexpr std::size_t BLOCK_SIZE = 2;  // NOLINT(readability-identifier-naming)
    };

    std::size_t capacity_;
    moodycamel::ConcurrentQueue<Item, Traits> queue_;
    moodycamel::ProducerToken producer_;  // Without one, even try_enqueue may allocate.
    std::atomic<std::size_t> pushed_ = 0;
    std::atomic<std::size_t> popped_ = 0;
};

/// The audio step may not allocate or free. So the control step makes each design, lends it to the
/// audio step, and frees it when it comes back.
///
/// No more are lent at once than the return queue holds, so handing one back cannot fail, however
/// long the control thread stalls.
template <typename Design>
class Handover {
    struct HandBack {
        BoundedQueue<const Design*>* returned;
        void operator()(const Design* design) const noexcept {
            static_cast<void>(returned->try_push(design));
        }
    };

public:
    /// Dropping or replacing a loan hands its design back. It must not outlive the Handover.
    using Loan = std::unique_ptr<const Design, HandBack>;

    /// `capacity` counts the designs on loan as well as those on their way.
    explicit Handover(std::size_t capacity = 8)
        : capacity_(capacity), sent_(capacity), returned_(capacity) {}

    /// Control step. False, and the design is freed, if the audio step has stopped taking them.
    bool send(std::unique_ptr<const Design> design) {
        collect();
        if (owned_.size() == capacity_) return false;
        owned_.push_back(std::move(design));
        return sent_.try_push(owned_.back().get());
    }

    /// Control step. Frees the designs that have been handed back.
    void collect() {
        for (const Design* old = nullptr; returned_.try_pop(old);) {
            std::erase_if(owned_, [old](const auto& design) { return design.get() == old; });
        }
    }

    /// Audio step. The newest design sent since the last call, or none; older ones go back unused.
    [[nodiscard]] Loan take() noexcept {
        Loan newest(nullptr, HandBack{&returned_});
        const Design* next = nullptr;
        for (std::size_t n = 0; n < capacity_ && sent_.try_pop(next); ++n) newest.reset(next);
        return newest;
    }

private:
    std::size_t capacity_;
    std::vector<std::unique_ptr<const Design>> owned_;
    BoundedQueue<const Design*> sent_;
    BoundedQueue<const Design*> returned_;
};

}  // namespace teasel
