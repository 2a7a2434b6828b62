// A spectrum whose bins are evenly spaced in pitch, so that a note has one pattern on every key.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "dsp/complex_fft.h"
#include "engine/hearing/decimator.h"

namespace teasel {

class PitchSpectrum {
public:
    static constexpr int steps = 3;  ///< Bins in a semitone.
    static constexpr int lowest_note = 18;
    static constexpr int highest_note = 112;
    static constexpr int bins = (highest_note - lowest_note) * steps + 1;
    static constexpr float silent_db = -200;
    /// In dB, with 0 for a sine at full scale.
    using Levels = std::array<float, bins>;

    PitchSpectrum(double sample_rate, double tuning_hz, double window_seconds);

    /// Of the latest sound. The channels' powers are averaged.
    [[nodiscard]] Levels of(std::span<const Decimator> channels);

private:
    /// Where a bin lies among the FFT's: between two of them in the bass, and over many higher up.
    struct Place {
        std::size_t below = 0;
        float above_share = 0;
        std::size_t first = 0;
        std::size_t end = 0;
    };

    std::vector<float> window_;
    dsp::PowerFft fft_;
    std::vector<float> power_;
    std::vector<Place> places_;  // Only those below the Nyquist frequency.
};

}  // namespace teasel
