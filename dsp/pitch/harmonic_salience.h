// How well the spectrum of the last few periods matches each pitch's own partials.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/complex_fft.h"
#include "dsp/history.h"
#include "dsp/pitch/pitch_grid.h"

namespace teasel::dsp {

/// A sound also repeats after two of its periods, and two notes repeat after a common one, so
/// periods alone invent bass notes. Here a pitch scores for a peak at each of its partials, and
/// loses for what lies between them, after Camacho's SWIPE′. About 0 in noise, and 0.7 for a note.
///
/// The input is halved in rate again and again. The same 128 samples at each rate then make a
/// window that is about six periods long for one octave of pitches, so high notes are heard early.
class HarmonicSalience {
public:
    HarmonicSalience(double sample_rate, int channels);

    /// The frames of one hop: whole ticks, and about 3 ms.
    [[nodiscard]] int hop() const noexcept { return hop_; }

    /// Call it after every tick, which is at `now()`. True at the end of a hop.
    bool listen(std::span<const History> input) noexcept;
    /// Brings the spectra up to date. It may be left out while no one asks.
    [[nodiscard]] const PitchGrid::Values& measure() noexcept;

private:
    static constexpr int window_size = 128;
    /// Of the padded transform's bins, those below the halving filter's edge.
    static constexpr int bins = 112;

    /// The input at one rate, for each channel, newest last.
    using Signals = std::vector<std::vector<float>>;

    struct Scale {
        std::size_t halvings = 0;
        int every = 1;  // Hops from one spectrum to the next.
        int age = 0;
        Cells cells;
        std::array<float, bins> tilt{};
        AlignedFloats templates;  // A row of cells for each bin.
        AlignedFloats salience;
    };

    static Scale design(double rate, bool shortest, bool longest);
    void measure(Scale& scale) noexcept;

    static constexpr int hop_samples = 32;

    int hop_ = hop_samples;
    int filled_ = 0;
    std::vector<Signals> rates_;
    std::vector<Scale> scales_;
    std::array<float, window_size> window_{};
    PowerFft fft_{2 * window_size};
    PitchGrid::Values sum_{};
};

}  // namespace teasel::dsp
