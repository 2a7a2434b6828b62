// Extracts single partials, with no delay, by resonators that share one error signal.
#pragma once

#include <complex>
#include <cstdint>
#include <span>

#include "dsp/fir.h"
#include "dsp/partials/harmonics.h"
#include "dsp/partials/resonators.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Each partial comes out as its average over the last period, with a null at all the others.
///
/// That is the paper's extractor, a resonator after the comb, but here the resonators' own sum
/// makes the comb. The loop is passive, so it has no hidden mode and the pitch may move freely.
class PartialBank {
public:
    static constexpr int capacity = Resonators::capacity;

    /// What the input adds to a sum within its own tick. That changes slowly, so it is kept for
    /// several, as long as it is used in each.
    struct SteadySum {
        TickFilter response;
        std::uint64_t tick = 0;
    };

    void reset() noexcept;
    /// Begins a tick, with the first `wanted` of `harmonics`, which must stay as they are until it
    /// ends.
    void tune(const Harmonics& harmonics, int wanted) noexcept;
    void analyse(const Tick& input) noexcept;
    void advance() noexcept { harmonics_->excite(resonators_, middle_, error_); }

    /// Σ weights[k − 1] · partial k. The weights go on to a multiple of 16.
    [[nodiscard]] Tick sum(std::span<const float> weights) const noexcept;
    /// The same at half the cost, for weights that stand still or move over periods.
    [[nodiscard]] Tick sum(std::span<const float> weights, SteadySum& kept) const noexcept;
    /// Twice what lies outside the bank. It holds none of the partials within.
    [[nodiscard]] const Tick& error() const noexcept { return error_; }

    [[nodiscard]] int count() const noexcept { return resonators_.count; }
    /// For this tick. Their `cosine` and `sine` are worked out for the call.
    [[nodiscard]] const Resonators& resonators() noexcept;
    /// Of partial `index` + 1, at the start of the tick.
    [[nodiscard]] std::complex<float> amplitude(int index) const noexcept {
        return {resonators_.real[index], resonators_.imaginary[index]};
    }

private:
    void renew() noexcept;

    const Harmonics* harmonics_ = nullptr;
    float step_ = 0;  // Of the harmonics in the last tick.
    Harmonics::Amplitudes middle_;
    Resonators resonators_;
    alignas(64) Tick error_{};

    TickFilter closed_loop_;
    int frames_to_keep_ = 0;
    std::uint64_t tick_ = 0;
    std::uint64_t renewed_at_ = 0;
};

}  // namespace teasel::dsp
