#include "engine/comb_separator.h"

#include <algorithm>
#include <numeric>

#include "dsp/tune.h"

namespace teasel {
namespace {

using dsp::Slide;
using dsp::Tick;
using dsp::tick_frames;

/// A sum with the gains at the start of the tick, faded into the same with those at its end.
template <typename Sum>
Tick ramped(const Gains& gains, Sum sum) noexcept {
    Tick result = sum(gains.spectrum_to());
    if (!gains.spectrum_moving()) return result;
    const Tick before = sum(gains.spectrum_from());
    for (int n = 0; n < tick_frames; ++n) result[n] = Slide{before[n], result[n]}[n];
    return result;
}

float mean(const Tick& samples) noexcept {
    return std::reduce(samples.begin(), samples.end()) / tick_frames;
}

}  // namespace

CombSeparator::CombSeparator(double sample_rate, double longest_period,
                             std::optional<int> allpass_order)
    : sample_rate_(sample_rate),
      comb_(longest_period, allpass_order),
      parity_(longest_period, allpass_order),
      stem_parity_(longest_period, allpass_order) {}

void CombSeparator::restart(const float* now, double period) noexcept {
    comb_.restart(now, period);
    widener_.reset();
    bank_.reset();
    parity_.restart(now, period);
    stem_parity_.restart(now, period);
    steady_periods_ = 0;
    input_level_ = residual_level_ = usual_residual_level_ = 0;
    offset_ = bass_beyond_bank_ = {};
}

void CombSeparator::tune(const Pitch& pitch) noexcept {
    period_ = pitch.period;
    comb_.tune(period_, notch_narrowness(pitch));
    // The comb's length is the mean period over the last one. The banks need the present one.
    const double present_period = period_.frames * (1 + period_.slope / 2);
    widener_.tune(present_period, pitch.crowded);
    bank_.tune(present_period);
}

// Feedback averages past periods, so it may grow only as fast as there are steady ones.
float CombSeparator::notch_narrowness(const Pitch& pitch) const noexcept {
    const double averaged = std::max(0.0, steady_periods_ - TUNE(AST, 1.5));
    const double amax = TUNE(ALPHA, 0.6) + TUNE(ALP, 0) * std::log2(sample_rate_ / 300 / period_.frames);
    return static_cast<float>(std::min(pitch.crowded ? 0.9 : amax, averaged / (averaged + TUNE(AGR, 2))));
}

void CombSeparator::separate(const Tick& input, const Gains& gains, Slide confidence,
                             Separation& out) noexcept {
    Tick noise;
    comb_.filter(input, noise);
    input_energy_ = dsp::energy(input);
    residual_energy_ = dsp::energy(noise);
    widener_.filter(noise);

    for (int n = 0; n < tick_frames; ++n) tone_[n] = input[n] - noise[n];
    bank_.analyse(tone_);
    // A comb takes a DC offset for partial 0.
    for (int n = 0; n < tick_frames; ++n) {
        tone_[n] -= offset_[n];
        beyond_bank_[n] = bank_.error()[n] / 2 - offset_[n];
    }

    add_weighted(tone_, confidence, out.tone);
    add_weighted(reshape(gains), confidence, out.reshaped);
    add_cut_noise(gains, confidence, out);
    add_stems(confidence, out);
}

// Beyond the bank lie the top partials of a low note, but also the first period of any change.
// A rise is kept from the bass of that, or each attack would thump.
Tick CombSeparator::shape(const Spectrum& spectrum) const noexcept {
    if (spectrum.flat) return tone_;
    Tick shaped = bank_.sum(spectrum.partial);
    const bool partials_beyond = bank_.count() == max_partials;
    const float rise = partials_beyond ? std::max(0.0F, spectrum.top - 1) : 0;
    const float fall = std::min(1.0F, spectrum.top);
    for (int n = 0; n < tick_frames; ++n) {
        shaped[n] += fall * beyond_bank_[n] + rise * (beyond_bank_[n] - bass_beyond_bank_[n]);
    }
    return shaped;
}

Tick CombSeparator::reshape(const Gains& gains) noexcept {
    Tick shaped = ramped(gains, [this](const Spectrum& spectrum) { return shape(spectrum); });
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

void CombSeparator::add_cut_noise(const Gains& gains, Slide confidence,
                                  Separation& out) const noexcept {
    if (!gains.spectrum_from().cuts && !gains.spectrum_to().cuts) return;
    const auto near_cuts = [this](const Spectrum& gain) { return widener_.noise_near(gain.cut); };
    add_weighted(ramped(gains, near_cuts), confidence, out.cut_noise);
}

void CombSeparator::add_stems(Slide confidence, Separation& out) noexcept {
    stem_parity_.write(tone_);
    if (out.odd_wanted) add_weighted(stem_parity_.odd(period_), confidence, out.odd);
    for (int k = 0; k < std::min(out.partials_wanted, bank_.count()); ++k) {
        dsp::PartialBank::Weights only{};
        only[k] = 1;
        add_weighted(bank_.sum(only), confidence, out.partials[k]);
    }
}

void CombSeparator::advance() noexcept {
    comb_.advance();
    widener_.advance();
    bank_.advance();
    parity_.advance();
    stem_parity_.advance();

    const auto periods = static_cast<float>(tick_frames / period_.frames);
    const float beyond = mean(beyond_bank_);
    offset_.move_to(offset_.to + std::min(0.1F, periods / 4) * beyond);
    bass_beyond_bank_.move_to(beyond);

    const float quick = std::min(0.5F, periods);
    input_level_ += quick * (input_energy_ - input_level_);
    residual_level_ += quick * (residual_energy_ - residual_level_);
    const auto slow = static_cast<float>(tick_frames / (0.05 * sample_rate_));
    usual_residual_level_ += slow * (residual_level_ - usual_residual_level_);
    const float tolerated = TUNEF(ABR, 0.005) * input_level_ + TUNEF(ABU, 2) * usual_residual_level_ + 1e-30F;
    const double upset = std::max(0.0F, residual_level_ / tolerated - TUNEF(ABO, 0.5));
    steady_periods_ = std::min(8.0, steady_periods_ + periods) / (1 + TUNE(ABS, 4) * periods * upset);
}

}  // namespace teasel
