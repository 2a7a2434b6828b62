// Splits a noise's spectrum into a comb and a short formant filter: 1 / ((1 + g z^−L) A(z)).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "dsp/fft.h"
#include "dsp/noise/feedback_comb.h"
#include "dsp/noise/levinson.h"

namespace teasel::dsp {

/// The polynomial of a tuned noise repeats its first `formant_order` + 1 coefficients at lag L,
/// scaled by g. The whole of that tail is fitted, as one coefficient of it is too noisy.
/// The gain is 0 if no lag has peaks on its harmonics.
Comb comb_in(std::span<const double> polynomial, std::size_t formant_order);

/// Works on power spectra from 0 Hz to Nyquist, where a fractional L is exact.
class CombFit {
public:
    /// `lag_window` conditions the formant filter's lags, and bounds its order.
    CombFit(std::size_t frame_size, std::vector<double> lag_window);

    /// The formant filter, of unit power, for what is left when `comb` is taken out.
    [[nodiscard]] AllPoleModel formants(std::span<const double> power, Comb comb,
                                        std::size_t order);

    /// Least squares, with the coefficients between head and tail held at 0. It serves notes too
    /// low for the polynomial to reach their period. The gain is 0 past half of a frame.
    [[nodiscard]] Comb comb_at(double period, std::span<const double> power, std::size_t order);

private:
    void tune(double period);

    RealFft fft_;
    std::vector<double> lag_window_;
    double period_ = 0;
    std::vector<double> ripple_;  // cos ωL
};

}  // namespace teasel::dsp
