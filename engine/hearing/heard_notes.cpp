#include "engine/hearing/heard_notes.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "dsp/decibels.h"
#include "dsp/ramp.h"

namespace teasel {
namespace {

/// After a longer stall of the control step, the rest is passed over.
constexpr std::int64_t most_backlog_hops = 16;
/// The share of the way that a chance moves in a hop. A beat or a new attack hides a note briefly.
constexpr float rise = 0.8F;
constexpr float fall = 0.2F;
/// A note this likely gets a voice, so that it has been measured by the time that it counts.
constexpr float possible = 0.4F;
/// Between these chances a note goes from unsure to sure.
constexpr float unsure = 0.5F;
constexpr float sure = 0.8F;
/// A note in doubt is kept this long, or it would have to be measured anew each time it came back.
constexpr int kept_hops = 3;

static_assert(std::atomic<NoteRange>::is_always_lock_free);

}  // namespace

HeardNotes::HeardNotes(const EngineConfig& config, int most_delay)
    : listener_(config),
      delay_(std::min(most_delay, (KeyChances::sounded_hops + 1) * listener_.hop())),
      tap_(config.sample_rate, config.channels,
           static_cast<double>(most_backlog_hops * listener_.hop()) / config.sample_rate),
      range_(config.range) {}

void HeardNotes::exchange(InputHistory input, std::int64_t frame, NoteRange range) noexcept {
    range_.store(range, std::memory_order_relaxed);
    tap_.send(input, frame);
    static_cast<void>(found_.try_pop(latest_));
}

void HeardNotes::control() {
    tap_.receive();
    const int hop = listener_.hop();
    heard_until_ = std::max({heard_until_, tap_.begin(), tap_.end() - most_backlog_hops * hop});
    if (heard_until_ + hop > tap_.end()) return;

    std::vector<std::span<const float>> unheard = tap_.last(tap_.end() - heard_until_);
    for (; heard_until_ + hop <= tap_.end(); heard_until_ += hop) {
        weigh(listener_.hear(unheard, range_.load(std::memory_order_relaxed)));
        for (std::span<const float>& channel : unheard) channel = channel.subspan(hop);
    }
    static_cast<void>(found_.try_push(surest()));
}

void HeardNotes::weigh(const KeyChances& chances) noexcept {
    const float lateness =
        std::min(1.0F, static_cast<float>(delay_) /
                           static_cast<float>(KeyChances::sounded_hops * listener_.hop()));
    for (int key = 0; key < key_count; ++key) {
        const float chance = std::lerp(chances.sounds[key], chances.sounded[key], lateness);
        chances_[key] += (chance > chances_[key] ? rise : fall) * (chance - chances_[key]);
        hops_to_keep_[key] =
            chances_[key] > possible ? kept_hops : std::max(0, hops_to_keep_[key] - 1);
    }
}

HeardNotes::Keys HeardNotes::surest() const {
    std::vector<int> keys;
    for (int key = 0; key < key_count; ++key) {
        if (hops_to_keep_[key] > 0) keys.push_back(key);
    }
    std::ranges::stable_sort(keys, std::greater{}, [this](int key) { return chances_[key]; });
    Keys found{.keys = {}, .count = std::min(max_voices, static_cast<int>(keys.size()))};
    for (int n = 0; n < found.count; ++n) {
        found.keys[n] = {lowest_key + keys[n],
                         dsp::eased(dsp::rising(chances_[keys[n]], unsure, sure))};
    }
    return found;
}

}  // namespace teasel
