// Splits one channel of one note into tone and noise with a comb filter, which adds no delay.
#pragma once

#include <optional>

#include "dsp/comb/half_period_comb.h"
#include "dsp/comb/inverse_comb.h"
#include "dsp/partials/notch_widener.h"
#include "dsp/partials/partial_bank.h"
#include "dsp/ramp.h"
#include "engine/parts/gains.h"
#include "engine/parts/separation.h"

namespace teasel {

///     input ─► inverse comb ─► notch widener ─► noise
///     input − noise = tone ─► partial bank ─► gains ─► half-period comb ─► reshaped
class CombSeparator {
public:
    CombSeparator(double sample_rate, double longest_period, std::optional<int> allpass_order);

    /// How many frames of history it reads, beyond one period.
    [[nodiscard]] int depth_margin() const noexcept { return comb_.depth_margin(); }

    /// Starts on a new note. `now` points to the coming tick in the input's history.
    void restart(const float* now, double period) noexcept;
    /// Begins a tick. `stems` is how many partials are to be given singly.
    void tune(const Pitch& pitch, const Gains& gains, int stems) noexcept;
    void separate(const dsp::Tick& input, const Gains& gains, dsp::Slide confidence,
                  Separation& out) noexcept;
    /// Ends the tick.
    void advance() noexcept;

private:
    [[nodiscard]] float notch_narrowness() const noexcept;
    [[nodiscard]] int bank_size(double period, const Gains& gains, int stems) const noexcept;
    [[nodiscard]] dsp::Tick apply_partial_gains(const Gains& gains) noexcept;
    [[nodiscard]] dsp::Tick reshape(const Gains& gains) noexcept;
    void follow_offset() noexcept;
    void follow_steadiness() noexcept;
    void add_cut_noise(const Gains& gains, dsp::Slide confidence, Separation& out) noexcept;
    void add_stems(dsp::Slide confidence, Separation& out) noexcept;

    double sample_rate_;
    int entry_ticks_;
    dsp::InverseComb comb_;
    dsp::Harmonics harmonics_;
    dsp::NotchWidener widener_;
    dsp::PartialBank bank_;
    dsp::PartialBank::SteadySum steady_gains_;
    dsp::HalfPeriodComb parity_;
    dsp::HalfPeriodComb stem_parity_;

    dsp::MovingLength period_;
    bool crowded_ = false;
    dsp::Ramp entry_;
    bool banking_ = false;
    dsp::Ramp bank_entry_;
    double steady_periods_ = 0;
    float input_energy_ = 0;
    float residual_energy_ = 0;
    float input_level_ = 0;
    float residual_level_ = 0;
    float usual_residual_level_ = 0;

    alignas(64) dsp::Tick tone_{};
    dsp::Ramp offset_;
    float wanted_offset_ = 0;
    int ticks_ = 0;  // Since the offset was last measured.
};

}  // namespace teasel
