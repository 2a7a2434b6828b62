#include "dsp/pitch/period_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "dsp/decibels.h"
#include "dsp/fir.h"
#include "dsp/simd/kernel.h"
#include "dsp/simd/vectorised.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/pitch/period_search.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Adds the newest energies to `power`, normalises `product` by it, and lets both decay.
void normalise(const float* earlier_energy, float energy, const float* own_decay, float least_decay,
               float* product, float* power, std::span<float> likeness) {
    const hn::CappedTag<float, tick_frames> d;
    const auto newest = hn::Set(d, energy + 1e-30F);
    for (std::size_t i = 0; i < likeness.size(); i += hn::Lanes(d)) {
        const auto shared = hn::LoadU(d, product + i);
        const auto total =
            hn::Add(hn::LoadU(d, power + i), hn::Add(newest, hn::LoadU(d, earlier_energy + i)));
        hn::StoreU(hn::Div(hn::Add(shared, shared), total), d, &likeness[i]);
        const auto decay = hn::Max(hn::LoadU(d, own_decay + i), hn::Set(d, least_decay));
        hn::StoreU(hn::Mul(shared, decay), d, product + i);
        hn::StoreU(hn::Mul(total, decay), d, power + i);
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(normalise);

namespace {

/// About 25 ms. More would matter to few lags, and would lengthen the callback.
constexpr int replayed_steps = 18;

int decimation_for(double sample_rate) {
    int factor = 1;
    while (sample_rate / factor > 32000) factor *= 2;
    return factor;
}

}  // namespace

PeriodSearch::PeriodSearch(double sample_rate, int channels, double longest_period)
    : decimation_(decimation_for(sample_rate)),
      lags_((static_cast<int>(longest_period / decimation_ + 2) / tick_frames + 1) * tick_frames),
      end_watched_(lags_),
      slow_share_(static_cast<float>(interval() / (0.05 * sample_rate))),
      signals_(channels, SteppedHistory<step>(lags_ + replayed_steps * step)),
      squares_(step),
      energies_(lags_ + replayed_steps * step),
      own_decay_(lags_),
      product_(lags_),
      power_(lags_),
      curve_{decimation_, AlignedFloats(lags_ + 1, 1)} {
    for (int cell = 0; cell <= PitchGrid::size; ++cell) {
        const double lag = sample_rate / PitchGrid::hz(cell - 0.5) / decimation_;
        cell_edges_[cell] = lags_ - std::clamp(static_cast<int>(std::lround(lag)), 2, lags_);
    }
    for (int lag = 1; lag <= lags_; ++lag) {
        own_decay_[lags_ - lag] = static_cast<float>(std::exp(-step / static_cast<double>(lag)));
    }
}

void PeriodSearch::listen(std::span<const OctaveBands> channels, double memory) noexcept {
    const int count = tick_frames / decimation_;
    const int stride = decimation_ * OctaveBands::lanes;
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        const float* const broad =
            channels[channel].newest() + stride - OctaveBands::lanes + OctaveBands::broad;
        float* const signal = signals_[channel].now() + filled_;
        for (int n = 0; n < count; ++n) signal[n] = broad[n * stride];
    }
    filled_ = (filled_ + count) % step;
    if (filled_ == 0) vectorised([&] { finish_step(memory); });
}

void PeriodSearch::watch(double shortest, double longest) noexcept {
    // A peak needs its neighbours.
    const int first_place = std::max(0, lags_ - static_cast<int>(longest / decimation_) - 3);
    const int last_place =
        std::min(lags_ - 1, lags_ - static_cast<int>(shortest / decimation_) + 2);
    const int first = first_place / tick_frames * tick_frames;
    const int end = (last_place / tick_frames + 1) * tick_frames;

    catch_up(first, std::min(end, first_watched_));
    catch_up(std::max(first, end_watched_), end);
    first_watched_ = first;
    end_watched_ = end;
}

void PeriodSearch::catch_up(int first, int end) noexcept {
    if (first >= end) return;
    std::fill(product_.begin() + first, product_.begin() + end, 0.0F);
    std::fill(power_.begin() + first, power_.begin() + end, 0.0F);
    for (int steps_ago = replayed_steps; steps_ago > 0; --steps_ago)
        correlate(steps_ago, first, end);
}

void PeriodSearch::finish_step(double memory) noexcept {
    std::array<float, step> squares{};
    for (const auto& signal : signals_) {
        for (int n = 0; n < step; ++n) squares[n] += signal.now()[n] * signal.now()[n];
    }
    std::ranges::copy(squares, squares_.now());
    std::array<float, step> ones;
    ones.fill(1);
    const std::span<float> energies(energies_.now(), step);
    std::ranges::fill(energies, 0.0F);
    add_correlation(squares_.now() - step + 1, ones, energies);

    least_decay_ = std::exp(static_cast<float>(-interval() / memory));
    level_ += (1 - least_decay_) * (energies.back() - level_);
    earlier_level_ += slow_share_ * (level_ - earlier_level_);

    correlate(0, first_watched_, end_watched_);
    for (auto& signal : signals_) signal.advance();
    squares_.advance();
    energies_.advance();
}

void PeriodSearch::correlate(int steps_ago, int first, int end) noexcept {
    const int count = end - first;
    for (const auto& signal : signals_) {
        const float* then = signal.now() - steps_ago * step;
        add_correlation(then - lags_ + first, {then, step},
                        std::span(product_).subspan(first, count));
    }
    const float* energy = energies_.now() - steps_ago * step + step - 1;
    TEASEL_KERNEL(normalise)
    (energy - lags_ + first, *energy, &own_decay_[first], least_decay_, &product_[first],
     &power_[first], std::span(curve_.likeness).subspan(first, count));
}

PitchGrid::Values PeriodSearch::on_grid() const noexcept {
    PitchGrid::Values values;
    for (int cell = 0; cell < PitchGrid::size; ++cell) {
        // A low pitch's peak is many lags wide, so that three of its cell's are enough.
        const int first = cell_edges_[cell];
        const int last = cell_edges_[cell + 1];
        const auto& likeness = curve_.likeness;
        values[cell] =
            greater(likeness[first], greater(likeness[(first + last) >> 1], likeness[last]));
    }
    return values;
}

}  // namespace teasel::dsp
#endif
