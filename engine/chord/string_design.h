// Where one note's partials are, and how wide a notch each gets.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "dsp/spectral_peaks.h"
#include "dsp/stiff_string.h"

namespace teasel {

struct StringDesign {
    static constexpr int most_partials = 256;

    std::uint32_t strike = 0;
    std::uint32_t revision = 0;  ///< 0 is the guess that a note starts with.
    float given_hz = 0;          ///< With the bend as it was, so that a later one can be applied.
    bool silent = false;         ///< The note is no longer to be heard, and the rest is unset.
    dsp::StiffString string;

    int partials = 0;
    std::array<float, most_partials> frequency{};  ///< In cycles a frame.
    std::array<float, most_partials> width{};      ///< Half the notch's, in radians a frame.
};

/// Lays the partials where `design.string` puts them. The more `voices` there are, the narrower
/// their notches, or together they would take all the noise. Safe in the audio step.
void lay_partials(StringDesign& design, double sample_rate, int voices) noexcept;

/// Moves each partial to its peak, and narrows its notch where it would reach a sound that is none
/// of `known`, the strings that have voices. `resolution` is one over the frames analysed.
void fit_partials(StringDesign& design, std::span<const dsp::Peak> peaks,
                  std::span<const dsp::StiffString> known, double resolution);

}  // namespace teasel
