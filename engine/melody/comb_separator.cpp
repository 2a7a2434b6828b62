#include "engine/melody/comb_separator.h"

#include <algorithm>
#include <utility>

#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

using dsp::Slide;
using dsp::Tick;
using dsp::tick_frames;

constexpr double top_hz = 21000;
/// Partials beyond the bank leak into those near its top, so it goes on past the last gain.
constexpr int spare_partials = 16;
constexpr int fewest_partials = 64;
/// Filters that start on a step would repeat it as a click one period later.
constexpr double entry_seconds = 0.003;

constexpr int offset_ticks = 4;  // From one measurement to the next.

constexpr double usual_feedback = 0.6;
/// Narrow enough to pass between the partials of another note.
constexpr double crowded_feedback = 0.93;

/// A sum with the gains at the start of the tick, faded into the same with those at its end.
template <typename Sum>
Tick ramped(const Gains& gains, Sum sum) noexcept {
    const Tick after = sum(gains.partials_to());
    return gains.partials_moving() ? dsp::crossfade(sum(gains.partials_from()), after) : after;
}

Slide eased(Slide share) noexcept {
    return {dsp::eased(share.from), dsp::eased(share.to)};
}

}  // namespace

CombSeparator::CombSeparator(double sample_rate, double longest_period,
                             std::optional<int> allpass_order)
    : sample_rate_(sample_rate),
      entry_ticks_(dsp::ticks_in(entry_seconds, sample_rate)),
      comb_(longest_period, allpass_order),
      parity_(longest_period, allpass_order),
      stem_parity_(longest_period, allpass_order) {}

void CombSeparator::restart(const float* now, double period) noexcept {
    comb_.restart(now, period);
    widener_.reset();
    banking_ = false;
    parity_.restart(now, period);
    stem_parity_.restart(now, period);
    steady_periods_ = 0;
    input_level_ = residual_level_ = usual_residual_level_ = 0;
    offset_ = dsp::Ramp(0);
    wanted_offset_ = 0;
    entry_ = dsp::Ramp(0);
}

void CombSeparator::tune(const Pitch& pitch, const Gains& gains, int stems) noexcept {
    entry_.move(1, entry_ticks_);
    period_ = pitch.period;
    crowded_ = pitch.crowded;
    comb_.tune(period_, notch_narrowness());
    // The comb's length is the mean period over the last one. The banks need the present one.
    const double present_period = period_.frames * (1 + period_.slope / 2);
    const int size = bank_size(present_period, gains, stems);
    harmonics_.tune(present_period, std::max(size, dsp::NotchWidener::partials));
    widener_.tune(harmonics_, pitch.crowded);

    const bool banked = std::exchange(banking_, size > 0);
    if (!banking_) return;
    if (!banked) {
        bank_.reset();
        bank_entry_ = dsp::Ramp(0);
    }
    bank_entry_.move(1, entry_ticks_);
    bank_.tune(harmonics_, size);
}

// The bank is no longer than the gains need, and rests while they are flat.
int CombSeparator::bank_size(double period, const Gains& gains, int stems) const noexcept {
    const int reach = std::max(gains.partials_from().reach, gains.partials_to().reach);
    if (reach == 0 && stems == 0) return 0;
    const int audible = static_cast<int>(top_hz / sample_rate_ * period);
    const int needed = std::clamp(dsp::in_whole_groups(reach) + spare_partials,
                                  stems > 0 ? max_partials : fewest_partials, PartialGains::size);
    return std::min(needed, std::max(audible, max_partials));
}

// Feedback averages past periods, so it may grow only as fast as there are steady ones.
float CombSeparator::notch_narrowness() const noexcept {
    const double averaged = std::max(0.0, steady_periods_ - 1);
    const double narrowest = crowded_ ? crowded_feedback : usual_feedback;
    return static_cast<float>(std::min(narrowest, averaged / (averaged + 2.5)));
}

void CombSeparator::separate(const Tick& input, const Gains& gains, Slide confidence,
                             Separation& out) noexcept {
    dsp::vectorised([&] {
        Tick noise;
        comb_.filter(input, noise);
        input_energy_ = dsp::energy(input);
        residual_energy_ = dsp::energy(noise);
        const Slide entry = eased(entry_.slide());
        for (int n = 0; n < tick_frames; ++n) noise[n] *= entry[n];
        widener_.filter(noise);

        const Slide offset = offset_.slide();
        for (int n = 0; n < tick_frames; ++n) tone_[n] = input[n] - noise[n] - offset[n];

        add_weighted(tone_, confidence, out.tone);
        add_weighted(reshape(gains), confidence, out.reshaped);
        add_cut_noise(gains, confidence, out);
        add_stems(confidence, out);
    });
}

Tick CombSeparator::apply_partial_gains(const Gains& gains) noexcept {
    const Slide entry = eased(bank_entry_.slide());
    Tick entering;
    for (int n = 0; n < tick_frames; ++n) entering[n] = entry[n] * tone_[n];
    bank_.analyse(entering);
    Tick shaped = ramped(gains, [&](const PartialGains& partials) {
        if (partials.flat()) return entering;
        Tick sum = gains.partials_moving() ? bank_.sum(partials.partial)
                                           : bank_.sum(partials.partial, steady_gains_);
        // Beyond the bank lies the first period of any change. A rise is kept from that, or attacks
        // thump.
        const float beyond_gain = std::min(1.0F, partials.partial.back()) / 2;
        for (int n = 0; n < tick_frames; ++n) sum[n] += beyond_gain * bank_.error()[n];
        return sum;
    });
    for (int n = 0; n < tick_frames; ++n) shaped[n] += tone_[n] - entering[n];
    return shaped;
}

Tick CombSeparator::reshape(const Gains& gains) noexcept {
    Tick shaped = banking_ ? apply_partial_gains(gains) : tone_;
    parity_.write(shaped);
    const Slide odd_gain = gains[Gains::odd];
    const Slide even_gain = gains[Gains::even];
    if (odd_gain.rests_at(1) && even_gain.rests_at(1)) return shaped;

    const Tick odd = parity_.odd(period_);
    for (int n = 0; n < tick_frames; ++n) {
        shaped[n] = odd_gain[n] * odd[n] + even_gain[n] * (shaped[n] - odd[n]);
    }
    return shaped;
}

void CombSeparator::add_cut_noise(const Gains& gains, Slide confidence, Separation& out) noexcept {
    if (!gains.partials_from().cuts && !gains.partials_to().cuts) return;
    const auto near_cuts = [&](const PartialGains& gain) {
        return widener_.noise_near(gain.cut, !gains.partials_moving());
    };
    add_weighted(ramped(gains, near_cuts), confidence, out.cut_noise);
}

void CombSeparator::add_stems(Slide confidence, Separation& out) noexcept {
    stem_parity_.write(tone_);
    if (out.odd_wanted) add_weighted(stem_parity_.odd(period_), confidence, out.odd);
    for (int k = 0; k < std::min(out.partials_wanted, bank_.count()); ++k) {
        dsp::Resonators::Values only{};
        only[k] = 1;
        add_weighted(bank_.sum(only), confidence, out.partials[k]);
    }
}

void CombSeparator::advance() noexcept {
    dsp::vectorised([&] {
        comb_.advance();
        widener_.advance();
        if (banking_) bank_.advance();
        parity_.advance();
        stem_parity_.advance();
        follow_offset();
        follow_steadiness();
    });
}

void CombSeparator::follow_offset() noexcept {
    ticks_ = (ticks_ + 1) % offset_ticks;
    // The partials cancel in the mean of a period only while the note is steady.
    if (ticks_ == 0 && steady_periods_ > 3) {
        const auto periods = static_cast<float>(offset_ticks * tick_frames / period_.frames);
        const float share = std::min(0.3F, periods / 4);
        wanted_offset_ += share * (comb_.offset(period_.frames) - wanted_offset_);
    }
    offset_.move(wanted_offset_, offset_ticks);
}

// When the residual leaps, the past periods are of another sound, and the comb must forget them.
void CombSeparator::follow_steadiness() noexcept {
    const auto periods = static_cast<float>(tick_frames / period_.frames);
    const float quick = std::min(0.5F, periods);
    const auto slow = static_cast<float>(tick_frames / (0.05 * sample_rate_));
    input_level_ += quick * (input_energy_ - input_level_);
    residual_level_ += quick * (residual_energy_ - residual_level_);
    usual_residual_level_ += slow * (residual_level_ - usual_residual_level_);

    const float tolerated = 0.0025F * input_level_ + usual_residual_level_ + 1e-30F;
    const float upset = crowded_ ? 0 : std::max(0.0F, residual_level_ / tolerated - 1);
    steady_periods_ =
        std::min(crowded_ ? 30.0 : 8.0, steady_periods_ + periods) / (1 + periods * upset);
}

}  // namespace teasel
