// The autocorrelation of a changing sound, estimated frame by frame.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/complex_fft.h"
#include "dsp/fft.h"

namespace teasel::dsp {

class Autocorrelation {
public:
    /// `frame_size` is a power of two, and at least eight times `highest_lag`.
    Autocorrelation(std::size_t frame_size, std::size_t highest_lag);

    /// Takes a frame of the full size, or of a half, a quarter and so on.
    /// False, and nothing changes, if it is silent or not finite.
    bool add(std::span<const float> frame);
    void clear();

    /// Lags 0 to the highest, over the last few frames, scaled so that lag 0 is 1.
    /// Empty until there has been sound.
    [[nodiscard]] std::vector<double> normalised();
    /// The same as a power spectrum, from 0 Hz to Nyquist, and not scaled.
    [[nodiscard]] std::span<const double> power() const noexcept { return power_; }

private:
    void fit_window(std::size_t size);

    PowerFft forward_;
    RealFft fft_;  // For the lags, whose small differences count.
    std::vector<float> taper_;
    std::vector<float> window_;
    std::vector<float> newest_;
    std::size_t lag_count_;
    std::vector<double> power_;
    double energy_ = 0;
};

}  // namespace teasel::dsp
