#include "dsp/noise/formant_cells.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/formant_cells.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

using Tuning = FormantCells::Tuning;
using Values = FormantCells::Values;

constexpr hn::CappedTag<double, 8> d;
using Vector = hn::Vec<decltype(d)>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));
constexpr int cells_in_lane = FormantCells::capacity / lanes;

// Each lane takes a run of neighbouring cells, so this is the `place`th cell of each run.
HWY_INLINE Vector across_lanes(const Values& values, int place) {
    alignas(64) std::array<double, lanes> picked;
    for (int lane = 0; lane < lanes; ++lane) picked[lane] = values[lane * cells_in_lane + place];
    return hn::Load(d, picked.data());
}

struct Glide {
    HWY_INLINE void set(const Values& from, const Values& to, int place) {
        start = across_lanes(from, place);
        change = hn::Sub(across_lanes(to, place), start);
    }
    [[nodiscard]] HWY_INLINE Vector at(Vector along) const {
        return hn::MulAdd(along, change, start);
    }

    Vector start;
    Vector change;
};

struct Cells {
    // The states move only in lanes that are `within` the tick.
    HWY_INLINE Vector process(Vector input, Vector along, hn::Mask<decltype(d)> within) {
        const Vector g = cutoff.at(along);
        const Vector feedback = hn::Add(damping.at(along), g);
        const Vector scale = hn::Div(hn::Set(d, 1), hn::MulAdd(g, feedback, hn::Set(d, 1)));
        const Vector high =
            hn::Mul(scale, hn::Sub(input, hn::MulAdd(feedback, band_state, low_state)));
        const Vector band = hn::MulAdd(g, high, band_state);
        const Vector low = hn::MulAdd(g, band, low_state);
        band_state = hn::IfThenElse(within, hn::MulAdd(g, high, band), band_state);
        low_state = hn::IfThenElse(within, hn::MulAdd(g, band, low), low_state);
        return hn::MulAdd(
            low_share.at(along), low,
            hn::MulAdd(band_share.at(along), band, hn::Mul(high_share.at(along), high)));
    }

    Glide cutoff;
    Glide damping;
    Glide low_share;
    Glide band_share;
    Glide high_share;
    Vector band_state;
    Vector low_state;
};

// Each lane works one frame behind the lane that feeds it, so that they can all work at once.
// The tuning glides: a step at each tick would buzz in the treble of a dark noise.
void run_cascade(const Tuning& from, const Tuning& to, FormantCells::State& state,
                 std::span<double, tick_frames> samples) {
    Cells cells[cells_in_lane];
    for (int place = 0; place < cells_in_lane; ++place) {
        cells[place].cutoff.set(from.cutoff, to.cutoff, place);
        cells[place].damping.set(from.damping, to.damping, place);
        cells[place].low_share.set(from.low_share, to.low_share, place);
        cells[place].band_share.set(from.band_share, to.band_share, place);
        cells[place].high_share.set(from.high_share, to.high_share, place);
        cells[place].band_state = across_lanes(state.band, place);
        cells[place].low_state = across_lanes(state.low, place);
    }

    alignas(64) std::array<std::int64_t, lanes> feeders;
    for (int lane = 0; lane < lanes; ++lane) feeders[lane] = (lane + lanes - 1) % lanes;
    const auto one_lane_on = hn::SetTableIndices(d, feeders.data());

    Vector signal = hn::Zero(d);
    for (int step = 0; step < tick_frames + lanes - 1; ++step) {
        const Vector place = hn::Mul(hn::Iota(d, -1 - step), hn::Set(d, -1.0 / tick_frames));
        const Vector along = hn::Clamp(place, hn::Set(d, 1.0 / tick_frames), hn::Set(d, 1));
        const Vector input = hn::Set(d, step < tick_frames ? samples[step] : 0);
        signal = hn::IfThenElse(hn::FirstN(d, 1), input, signal);
        for (Cells& next : cells) signal = next.process(signal, along, hn::Eq(place, along));
        signal = hn::TableLookupLanes(signal, one_lane_on);
        if (step >= lanes - 1) samples[step - (lanes - 1)] = hn::GetLane(signal);
    }

    for (int place = 0; place < cells_in_lane; ++place) {
        alignas(64) std::array<double, lanes> band;
        alignas(64) std::array<double, lanes> low;
        hn::Store(cells[place].band_state, d, band.data());
        hn::Store(cells[place].low_state, d, low.data());
        for (int lane = 0; lane < lanes; ++lane) {
            state.band[lane * cells_in_lane + place] = band[lane];
            state.low[lane * cells_in_lane + place] = low[lane];
        }
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

// Multiplies the cells out, then runs Levinson's recursion backwards to the prediction error.
double unit_power_gain(std::span<const PolePair> pairs) noexcept {
    std::array<double, 2 * FormantCells::capacity + 1> polynomial{1};
    std::size_t order = 0;
    for (const auto [a1, a2] : pairs) {
        order += 2;
        for (std::size_t n = order; n > 1; --n) {
            polynomial[n] += a1 * polynomial[n - 1] + a2 * polynomial[n - 2];
        }
        polynomial[1] += a1;
    }

    // The polynomial is left unscaled, so its first coefficient becomes the error.
    for (; order > 0 && std::abs(polynomial[order]) < polynomial[0]; --order) {
        const double reflection = polynomial[order] / polynomial[0];
        for (std::size_t n = 0; 2 * n <= order; ++n) {
            const double low = polynomial[n];
            const double high = polynomial[order - n];
            polynomial[n] = low - reflection * high;
            polynomial[order - n] = high - reflection * low;
        }
    }
    return std::sqrt(polynomial[0]);
}

}  // namespace

HWY_EXPORT(run_cascade);

// A cell with its poles at 0 passes the sound as it is, wherever it is tuned.
void FormantCells::start(std::span<const PolePair> pairs) noexcept {
    poles_ = {};
    std::copy_n(pairs.begin(), std::min(pairs.size(), capacity), poles_.begin());
    state_ = {};
    shift_ = width_ = 0;
}

Tick FormantCells::process(const Tick& input, double shift, double width) noexcept {
    const Tuning before = tuning_;
    const double gain_before = gain_;
    const bool first = shift_ == 0;
    if (width != width_) widen(width);
    shift_ = shift;
    for (std::size_t n = 0; n < capacity; ++n) tuning_.cutoff[n] = shift * centres_[n];

    std::array<double, tick_frames> samples{};
    std::ranges::copy(input, samples.begin());
    TEASEL_KERNEL(run_cascade)(first ? tuning_ : before, tuning_, state_, samples);

    const double gain_step = first ? 0 : (gain_ - gain_before) / tick_frames;
    Tick output;
    for (int n = 0; n < tick_frames; ++n) {
        output[n] = static_cast<float>((gain_ - gain_step * (tick_frames - 1 - n)) * samples[n]);
    }
    return output;
}

// With z^−1 = (1 − s) / (1 + s), a pair is (1 + s)² over a quadratic in s.
void FormantCells::widen(double width) noexcept {
    width_ = width;
    std::array<PolePair, capacity> pairs = poles_;
    if (width != 1) {
        for (PolePair& pair : pairs) pair = pair.widened(width);
    }
    for (std::size_t n = 0; n < capacity; ++n) {
        const auto [a1, a2] = pairs[n];
        const double at_dc = 1 + a1 + a2;
        const double at_nyquist = 1 - a1 + a2;
        centres_[n] = std::sqrt(at_dc / at_nyquist);
        tuning_.damping[n] = 2 * (1 - a2) / (at_nyquist * centres_[n]);
        tuning_.low_share[n] = 1 / at_dc;
        tuning_.band_share[n] = 2 * centres_[n] / at_dc;
        tuning_.high_share[n] = 1 / at_nyquist;
    }
    gain_ = unit_power_gain(pairs);
}

}  // namespace teasel::dsp
#endif
