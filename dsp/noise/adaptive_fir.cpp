#include "dsp/noise/adaptive_fir.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/adaptive_fir.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, tick_frames> d;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));
constexpr int taps = AdaptiveFir::taps;
static_assert(taps == tick_frames);

using State = AdaptiveFir::State;

// The same as an update after every frame. Each update moves the later errors by its overlap with
// their inputs, so the weights themselves need only move once.
//
// The output has μ / (2 − μ) of the desired power. At μ = 1 there is none to make up, and the
// filter is at its quickest.
HWY_INLINE void learn(State& state, const float* input, const Tick& desired) {
    // Without a floor, the first few frames of input would throw the weights far out.
    alignas(64) Tick scales;
    for (int n = 0; n < tick_frames; n += lanes) {
        const auto energy = hn::Max(hn::Load(d, &state.energies[n]), hn::Set(d, taps / 4.0F));
        hn::Store(hn::Div(hn::Set(d, 1), energy), d, &scales[n]);
    }

    Tick steps;
#pragma GCC unroll 16
    for (int n = 0; n < tick_frames; ++n) {
        float error = desired[n] - state.output[n];
#pragma GCC unroll 16
        for (int m = 0; m < n; ++m) error -= steps[m] * state.overlaps[m][n - m];
        steps[n] = error * scales[n];
    }

    for (int i = 0; i < taps; i += lanes) {
        auto sum = hn::Load(d, &state.weights[i]);
#pragma GCC unroll 16
        for (int n = 0; n < tick_frames; ++n) {
            sum = hn::MulAdd(hn::Set(d, steps[n]), hn::LoadU(d, input + n + i), sum);
        }
        hn::Store(sum, d, &state.weights[i]);
    }
}

HWY_INLINE void filter(State& state, const float* input) {
    for (int n = 0; n < tick_frames; n += lanes) {
        const auto from = [&](int frame) HWY_ATTR { return hn::LoadU(d, input + frame + n); };
        // Four sums, because each addition would otherwise wait for the last.
        hn::Vec<decltype(d)> sums[4]{hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
        auto overlap = hn::Zero(d);
        auto energy = hn::Zero(d);
#pragma GCC unroll 16
        for (int i = 0; i < taps; ++i) {
            sums[i % 4] = hn::MulAdd(hn::Set(d, state.weights[i]), from(i), sums[i % 4]);
            overlap = hn::MulAdd(hn::Set(d, input[i]), from(i), overlap);
            energy = hn::MulAdd(from(i), from(i), energy);
        }
        hn::Store(energy, d, &state.energies[n]);
        hn::Store(hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3])), d,
                  &state.output[n]);

#pragma GCC unroll 16
        for (int m = 0; m < tick_frames - 1; ++m) {
            hn::Store(overlap, d, &state.overlaps[m][n]);
            const auto leaving = hn::Mul(hn::Set(d, input[m]), from(m));
            overlap =
                hn::Add(overlap, hn::MulSub(hn::Set(d, input[m + taps]), from(m + taps), leaving));
        }
    }
}

// Run on the input that it has just learnt from, it would give a copy of the desired signal.
void adapt(State& state, const Tick& white, const Tick& desired) {
    constexpr int kept = taps + tick_frames;
    for (int n = 0; n < kept + tick_frames; n += lanes) {
        const float* const next = n < kept ? &state.input[n + tick_frames] : &white[n - kept];
        hn::Store(hn::LoadU(d, next), d, &state.input[n]);
    }
    learn(state, &state.input[1], desired);
    filter(state, &state.input[1 + tick_frames]);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(adapt);

const Tick& AdaptiveFir::process(const Tick& white, const Tick& desired) noexcept {
    HWY_DYNAMIC_DISPATCH(adapt)(state_, white, desired);
    return state_.output;
}

}  // namespace teasel::dsp
#endif
