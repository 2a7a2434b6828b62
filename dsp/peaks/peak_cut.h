// Finds the partials in a spectrum without knowing any note: they are the peaks that stand above
// the bins around them.
#pragma once

#include <span>
#include <vector>

namespace teasel::dsp {

/// How far to turn a bin down, for its prominence. All but `slope` are in dB.
struct CutRule {
    float threshold;  ///< Below 0, the cut reaches down the flanks of a peak.
    float knee;
    float slope;
};

/// How to tell peaks from their surroundings.
struct PeakScale {
    double floor_hz;     ///< The floor is the mean level within this of a bin.
    double contrast_hz;  ///< The contrast is the RMS height above the floor within this.
    /// In dB. Noise has chance peaks too, but no more contrast than this, at which nothing is cut.
    float noise_contrast;
};

/// Safe in the audio step. Every span has a value for each of the `bins` of an odd DFT.
class PeakCut {
public:
    PeakCut(int bins, double bin_hz, const PeakScale& scale);

    /// Each bin's height above the floor, in dB. A click or an attack raises both, and so has none.
    void find_prominence(std::span<const float> power, std::span<float> prominence) noexcept;
    /// The dB by which to turn each bin down, to leave the noise.
    void find_cut(std::span<const float> prominence, const CutRule& rule,
                  std::span<float> cut) noexcept;

private:
    /// A mean under a triangle. That varies slowly, so it is taken for groups of bins.
    class Smoother {
    public:
        /// The triangle reaches 0 at `reach` bins from its middle.
        Smoother(int bins, double reach);
        /// `out` may be `values`.
        void smooth(std::span<const float> values, std::span<float> out) noexcept;

    private:
        std::vector<float> kernel_;
        std::vector<float> sums_;
        std::vector<float> means_;
    };

    float noise_contrast_;
    int floor_bins_;
    Smoother floor_;
    Smoother contrast_;
    std::vector<float> smoothed_;
};

}  // namespace teasel::dsp
