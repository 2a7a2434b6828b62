// Extracts single partials, with no delay, by resonators that share one error signal.
#pragma once

#include <complex>

#include "dsp/resonators.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Each partial comes out as its average over the last period, with a null at all the others.
///
/// That is the paper's extractor, a resonator after the comb, but here the resonators' own sum
/// makes the comb. The loop is passive, so it has no hidden mode and the pitch may move freely.
class PartialBank {
public:
    using Weights = Resonators::Values;

    /// Partials 1 to `count`, or as many of them as lie below Nyquist.
    explicit PartialBank(int count) noexcept : wanted_(count) {}

    void reset() noexcept;
    /// Begins a tick.
    void tune(double period) noexcept;
    void analyse(const Tick& input) noexcept;
    void advance() noexcept { excite(resonators_, error_); }

    /// Σ weights[k − 1] · partial k.
    [[nodiscard]] Tick sum(const Weights& weights) const noexcept;
    /// Twice what lies outside the bank. It holds none of the partials within.
    [[nodiscard]] const Tick& error() const noexcept { return error_; }

    [[nodiscard]] int count() const noexcept { return resonators_.count; }
    /// Of partial `index` + 1, at the start of the tick.
    [[nodiscard]] std::complex<float> amplitude(int index) const noexcept {
        return {resonators_.real[index], resonators_.imaginary[index]};
    }

private:
    int wanted_;
    double period_ = 0;
    Resonators resonators_;
    Resonance loop_;
    Tick error_{};
};

}  // namespace teasel::dsp
