// The control step's half of a live peak filter: from the recent sound to notches at its peaks.
#pragma once

#include <span>
#include <vector>

#include "dsp/convolver.h"
#include "dsp/odd_dft.h"
#include "dsp/peaks/minimum_phase.h"
#include "dsp/peaks/peak_cut.h"
#include "dsp/peaks/solo_detector.h"

namespace teasel {

/// How finely a live peak filter tells partials apart, and so how quickly it follows them.
struct NotchStyle {
    int window_divisor;   ///< Of `peak_window_frames`: a power of two.
    double hop;           ///< From one design to the next, as a share of the window.
    double fade_seconds;  ///< From one design into the next. Both filters run meanwhile.
    /// Of the mean of the spectra. Notches that followed each one would modulate the tone.
    double memory_seconds;
    dsp::PeakScale scale;
    dsp::CutRule rule;
};

class NotchDesigner {
public:
    NotchDesigner(double sample_rate, const NotchStyle& style);

    [[nodiscard]] int window_frames() const noexcept { return static_cast<int>(window_.size()); }

    /// `recent` has `window_frames` of each channel, and ends `seconds` later than it last
    /// did. The filter is half as long as the window.
    [[nodiscard]] dsp::PartitionedFir design(std::span<const std::span<const float>> recent,
                                             double seconds);
    /// Call it after `design`: how far the melody at `hz` is alone, from 0 to 1.
    [[nodiscard]] float find_solo(float hz, double seconds) noexcept;

private:
    NotchStyle style_;
    std::vector<float> window_;
    double bin_hz_;
    dsp::OddDft dft_;
    dsp::Spectrum spectrum_;
    dsp::PartitionDft partition_dft_;
    dsp::PeakCut peak_cut_;
    dsp::SoloDetector solo_detector_;
    dsp::MinimumPhase minimum_phase_;
    dsp::AlignedFloats power_;
    dsp::AlignedFloats prominence_;
    dsp::AlignedFloats cut_;
};

}  // namespace teasel
