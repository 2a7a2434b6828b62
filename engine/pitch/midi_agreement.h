// Measures how well MIDI has lately matched the notes that sound, and whether it is transposed.
#pragma once

#include <algorithm>
#include <array>

#include "dsp/decibels.h"

namespace teasel {

class MidiAgreement {
public:
    /// For `seconds`, the sound lay `interval` semitones above the MIDI note `key`.
    void add(int key, int interval, float seconds) noexcept {
        const float kept = 1 - seconds / memory_seconds;
        for (float& time : seconds_at_) time *= kept;
        seconds_ = kept * seconds_ + seconds;
        float& own = seconds_at_[widest + std::clamp(interval, -widest, widest)];
        own += seconds;
        if (own < 0.6F * seconds_) return;

        // One wrong key that is held for long is no transposition.
        if (interval != usual_interval_) keys_ = 0;
        if (keys_ == 0 || key != last_key_) keys_ = std::min(keys_ + 1, fewest_keys);
        usual_interval_ = interval;
        last_key_ = key;
    }

    /// From 0 to 1. It starts at 1.
    [[nodiscard]] float trust() const noexcept {
        const float agreed = (seconds_at_[widest] + granted_seconds) / (seconds_ + granted_seconds);
        return dsp::rising(agreed, 0.2F, 0.5F);
    }
    /// The semitones by which the sound lies steadily above MIDI's notes, or 0.
    [[nodiscard]] int steady_interval() const noexcept {
        return keys_ == fewest_keys ? usual_interval_ : 0;
    }

private:
    static constexpr int widest = 48;
    static constexpr int fewest_keys = 4;
    static constexpr float memory_seconds = 3;
    static constexpr float granted_seconds = 0.1F;

    std::array<float, 2 * widest + 1> seconds_at_{};
    float seconds_ = 0;
    int usual_interval_ = 0;
    int keys_ = 0;  // That have been played at that interval.
    int last_key_ = 0;
};

}  // namespace teasel
