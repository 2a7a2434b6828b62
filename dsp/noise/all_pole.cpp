#include "dsp/noise/all_pole.h"

#include <algorithm>

#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/all_pole.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

constexpr hn::CappedTag<float, all_pole_block> d;
constexpr std::size_t lanes = hn::MaxLanes(d);
constexpr std::size_t vectors = all_pole_block / lanes;
// How many neighbouring lags have their past outputs in registers at once.
constexpr std::size_t held = vectors == 1 ? 16 : (vectors == 2 ? 4 : 1);

// The feedback within a block is a convolution with the start of the impulse response.
HWY_INLINE void ring(const AllPoleDesign& design, const float* feedback, float* block,
                     float* copy) {
    constexpr hn::CappedTag<double, all_pole_block> wide;
    constexpr hn::Rebind<float, decltype(wide)> narrow;
    constexpr std::size_t width = hn::MaxLanes(wide);

    alignas(64) std::array<double, all_pole_block> drive;
    for (std::size_t n = 0; n < all_pole_block; n += width) {
        const auto sum = hn::MulAdd(hn::Set(narrow, design.gain), hn::LoadU(narrow, block + n),
                                    hn::Load(narrow, feedback + n));
        hn::Store(hn::PromoteTo(wide, sum), wide, &drive[n]);
    }

    const double* const response = &design.response[all_pole_block];
#pragma GCC unroll 4
    for (std::size_t n = 0; n < all_pole_block; n += width) {
        const auto outputs = hn::DemoteTo(
            narrow, sum_of_products<2>(wide, hn::Zero(wide), drive, response + n, -1, n + width));
        hn::StoreU(outputs, narrow, block + n);
        hn::Store(outputs, narrow, copy + n);
    }
}

// For each block of `count` frames, to = from + Σ weights[i] · outputs[n − 1 − i], over the first
// `held` of each vector of that block's weights. Weights that lie a vector apart share the past.
HWY_INLINE void add_feedback(const float* outputs, const float* weights, std::size_t count,
                             const float* from, float* to) {
    // Two sums at least, because each addition would otherwise wait for the last.
    constexpr std::size_t ways = vectors == 1 ? 2 : 1;
    hn::Vec<decltype(d)> past[held][2 * vectors - 1];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < held; ++i) {
#pragma GCC unroll 8
        for (std::size_t v = 0; v < 2 * vectors - 1; ++v)
            past[i][v] = hn::LoadU(d, outputs - 1 - i - (vectors - 1) * lanes + v * lanes);
    }
    for (std::size_t start = 0; start < count; start += all_pole_block) {
        hn::Vec<decltype(d)> sums[vectors][ways];
#pragma GCC unroll 4
        for (std::size_t v = 0; v < vectors; ++v) {
            sums[v][ways - 1] = hn::Zero(d);
            sums[v][0] = hn::Load(d, from + start + v * lanes);
        }
#pragma GCC unroll 16
        for (std::size_t lag = 0; lag < held * vectors; ++lag) {
            const std::size_t i = lag % held;
            const std::size_t back = lag / held;
            const auto weight = hn::Set(d, weights[start + back * lanes + i]);
#pragma GCC unroll 4
            for (std::size_t v = 0; v < vectors; ++v) {
                sums[v][i % ways] =
                    hn::MulAdd(weight, past[i][vectors - 1 + v - back], sums[v][i % ways]);
            }
        }
#pragma GCC unroll 4
        for (std::size_t v = 0; v < vectors; ++v) {
            const auto sum = ways == 1 ? sums[v][0] : hn::Add(sums[v][0], sums[v][ways - 1]);
            hn::Store(sum, d, to + start + v * lanes);
        }
    }
}

// Each shifted copy of the last block is loaded once, and serves every lag that it will ever have.
void filter_block(const AllPoleDesign& design, float* state, float* block) {
    float* const last = state + all_pole_block;
    const float* const unknown = last + all_pole_block;
    float* const pending = state + AllPoleFilter::before_pending;
    const float* const near = design.weights.data();
    const float* const far = near + all_pole_block;

    alignas(64) std::array<float, all_pole_block> feedback{};
    for (std::size_t i = 0; i < lanes; i += held) {
        add_feedback(unknown - i, near + i, all_pole_block, feedback.data(), feedback.data());
        add_feedback(last - i, far + i, design.order() - all_pole_block,
                     i == 0 ? pending + all_pole_block : pending, pending);
    }
    for (std::size_t n = 0; n < all_pole_block; n += lanes) {
        hn::Store(hn::Add(hn::Load(d, &feedback[n]), hn::Load(d, pending + n)), d, &feedback[n]);
        hn::Store(hn::Load(d, last + n), d, state + n);
    }
    ring(design, feedback.data(), block, last);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

std::size_t whole_blocks(std::size_t count) {
    return std::max<std::size_t>(1, hwy::DivCeil(count, all_pole_block)) * all_pole_block;
}

}  // namespace

HWY_EXPORT(filter_block);

AllPoleDesign::AllPoleDesign(const AllPoleModel& model)
    : gain(static_cast<float>(model.gain)), weights(whole_blocks(model.denominator.size() - 1)) {
    std::ranges::transform(std::span(model.denominator).subspan(1), weights.begin(),
                           [](double a) { return static_cast<float>(-a); });

    // The response comes from the rounded weights, so that both halves are the same filter.
    const auto impulse = std::span(response).last(all_pole_block);
    impulse[0] = 1;
    for (std::size_t n = 1; n < all_pole_block; ++n) {
        for (std::size_t lag = 1; lag <= n; ++lag) {
            impulse[n] += weights[lag - 1] * impulse[n - lag];
        }
    }
}

void AllPoleFilter::process(const AllPoleDesign& design,
                            std::span<float, all_pole_block> block) noexcept {
    TEASEL_KERNEL(filter_block)(design, state_.data(), block.data());
}

void AllPoleFilter::set_history(std::span<const float> history, float scale) noexcept {
    std::ranges::transform(history, state_.begin(), [scale](float past) { return scale * past; });
}

}  // namespace teasel::dsp
#endif
