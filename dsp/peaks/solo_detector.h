// Tells whether a melody is alone in the sound, but for its own echo.
#pragma once

#include <span>
#include <vector>

namespace teasel::dsp {

/// It remembers where the partials of each note lay, and how loudly they can still be ringing.
/// Anything louder than that is another voice. Safe in the audio step.
class SoloDetector {
public:
    /// The time in which a note is taken to fall by 60 dB: that of a concert hall.
    static constexpr double ring_seconds = 2;

    explicit SoloDetector(int bins) : loudest_(bins), foreign_(bins) {}

    void forget() noexcept;
    /// Takes in an odd DFT, `seconds` after the last, and the cut in dB that marks its peaks.
    /// `fundamental` is the melody's pitch in bins, or 0.
    void hear(std::span<const float> power, std::span<const float> cut, double fundamental,
              double seconds) noexcept;

    /// From 0 to 1.
    [[nodiscard]] float solo() const noexcept;

private:
    std::vector<float> loudest_;  // The power that each bin can have from the melody.
    std::vector<float> foreign_;  // What it has from elsewhere.
    float mean_ = 0;
};

}  // namespace teasel::dsp
