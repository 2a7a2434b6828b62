// The steady sinusoids in a stretch of sound. For the control step: it allocates.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/complex_fft.h"

namespace teasel::dsp {

struct Peak {
    double frequency = 0;  ///< In cycles a frame.
    double power = 0;
    double prominence = 0;  ///< Its power over that of the noise around it.
};

class PeakFinder {
public:
    /// In order of frequency. The channels are of one length, and their powers are added.
    std::vector<Peak> find(std::span<const std::span<const float>> channels);

private:
    void find_power(std::span<const std::span<const float>> channels);

    std::vector<float> window_;
    std::optional<PowerFft> fft_;
    std::vector<float> power_;
};

std::span<const Peak> between(std::span<const Peak> peaks, double low, double high) noexcept;

/// The strongest of `peaks` from `low` to `high`, or null.
const Peak* strongest_between(std::span<const Peak> peaks, double low, double high) noexcept;

}  // namespace teasel::dsp
