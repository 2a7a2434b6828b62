// Learns where one string's partials lie, from spectrum after spectrum. For the control step: it
// allocates.
#pragma once

#include <span>
#include <vector>

#include "dsp/dispersion/stiff_string.h"
#include "dsp/dispersion/string_fit.h"
#include "dsp/pitch/spectral_peaks.h"

namespace teasel::dsp {

/// Every figure is a weighted mean over all that has been heard, and none is a choice. A notch that
/// moves by a fiftieth of its width changes the output as much as noise 34 dB down does, so a
/// choice between two fits would let the faintest noise be heard as a change of tone.
class StringEstimator {
public:
    /// f0 may lie `pitch_ratio` to either side of `usual`, and B `stiffness_ratio`.
    StringEstimator(StiffString usual, double pitch_ratio, double stiffness_ratio);

    /// `resolution` is one over the frames analysed. A spectrum whose `weight` is 1 counts fully.
    void hear(std::span<const Peak> peaks, double resolution, double weight,
              std::span<const StiffString> others);
    /// Keeps only this share of the evidence, which is above 0.
    void fade(double share) noexcept;

    [[nodiscard]] const StiffString& string() const noexcept { return string_; }
    /// Moves partials 1, 2, 3… of `string` from the formula towards where they were heard.
    void place(std::span<float> frequencies) const noexcept;

private:
    struct Partial {
        double sum = 0;  // Of weight × frequency.
        double weight = 0;
    };
    struct Belief;

    void vote(std::span<const Peak> peaks, std::span<const double> own, double resolution);
    [[nodiscard]] Belief weigh_grid() const;

    StiffString usual_;
    StiffString string_;
    int side_;    // The grid's steps of pitch to either side.
    int voters_;  // How many partials vote on the grid.
    std::vector<double> stiffnesses_;
    std::vector<float> pitch_priors_;  // In whole vectors: past the grid, the scores are −∞.
    std::vector<int> steps_;           // For each stiffness, each voter's steps above f0.
    std::vector<float> scores_;        // For each stiffness, each pitch's log likelihood.
    std::vector<Partial> partials_;
};

/// How far from where the formula puts it a real partial may lie.
inline double partial_tolerance(double frequency, double resolution) noexcept {
    return 0.5 * resolution + 0.005 * frequency;
}

}  // namespace teasel::dsp
