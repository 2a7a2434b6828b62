#include "dsp/noise/adaptive_fir.h"

#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/adaptive_fir.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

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
        const auto old = hn::Load(d, &state.weights[i]);
        hn::Store(sum_of_products<4>(d, old, steps, input + i), d, &state.weights[i]);
    }
}

HWY_INLINE void filter(State& state, const float* input) {
    for (int n = 0; n < tick_frames; n += lanes) {
        const auto from = [&](int frame) HWY_ATTR { return hn::LoadU(d, input + frame + n); };
        const auto output = sum_of_products<4>(d, hn::Zero(d), state.weights, input + n);
        auto overlap = sum_of_products<2>(d, hn::Zero(d), std::span(input, taps), input + n);
        auto energy = hn::Zero(d);
#pragma GCC unroll 16
        for (int i = 0; i < taps; ++i) energy = hn::MulAdd(from(i), from(i), energy);
        hn::Store(energy, d, &state.energies[n]);
        hn::Store(output, d, &state.output[n]);

#pragma GCC unroll 16
        for (int m = 0; m < tick_frames - 1; ++m) {
            if (m + n >= tick_frames) break;  // Those frames lie beyond the tick.
            hn::Store(overlap, d, &state.overlaps[m][n]);
            const auto leaving = hn::Mul(hn::Set(d, input[m]), from(m));
            overlap =
                hn::Add(overlap, hn::MulSub(hn::Set(d, input[m + taps]), from(m + taps), leaving));
        }
    }
}

// Run on the input that it has just learnt from, it would give a copy of the desired signal.
void adapt(State& state, const Tick& white, const Tick& desired) {
    shift_in(std::span(state.input).first(taps + 2 * tick_frames), white);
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
    TEASEL_KERNEL(adapt)(state_, white, desired);
    return state_.output;
}

}  // namespace teasel::dsp
#endif
