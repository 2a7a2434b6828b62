// Extracts single partials, with no delay, by resonators that share one error signal.
#pragma once

#include <complex>
#include <span>

#include "dsp/resonators.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Each partial comes out as its average over the last period, with a null at all the others.
///
/// That is the paper's extractor, a resonator after the comb, but here the resonators' own sum
/// makes the comb. The loop is passive, so it has no hidden mode and the pitch may move freely.
class PartialBank {
public:
    static constexpr int capacity = Resonators::capacity;

    void reset() noexcept;
    /// Begins a tick, with partials 1 to `wanted`, or as many of them as lie below Nyquist.
    void tune(double period, int wanted) noexcept;
    void analyse(const Tick& input) noexcept;
    void advance() noexcept { excite(resonators_, error_); }

    /// Σ weights[k − 1] · partial k. The weights go on to a multiple of 16.
    [[nodiscard]] Tick sum(std::span<const float> weights) const noexcept;
    /// Twice what lies outside the bank. It holds none of the partials within.
    [[nodiscard]] const Tick& error() const noexcept { return error_; }

    [[nodiscard]] int count() const noexcept { return resonators_.count; }
    /// Of partial `index` + 1, at the start of the tick.
    [[nodiscard]] std::complex<float> amplitude(int index) const noexcept {
        return {resonators_.real[index], resonators_.imaginary[index]};
    }

private:
    double period_ = 0;
    Resonators resonators_;
    Resonance loop_;
    Tick error_{};
};

}  // namespace teasel::dsp
