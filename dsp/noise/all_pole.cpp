#include "dsp/noise/all_pole.h"

#include <algorithm>
#include <new>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/all_pole.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, all_pole_block> d;
constexpr std::size_t lanes = hn::MaxLanes(d);

// The feedback within a block is a convolution with the start of the impulse response.
HWY_INLINE void ring(const AllPoleDesign& design, const float* pending, float* block) {
    constexpr hn::CappedTag<double, all_pole_block> wide;
    constexpr hn::Rebind<float, decltype(wide)> narrow;
    constexpr std::size_t width = hn::MaxLanes(wide);

    alignas(64) std::array<double, all_pole_block> drive;
    for (std::size_t n = 0; n < all_pole_block; n += width) {
        const auto sum = hn::MulAdd(hn::Set(narrow, design.gain), hn::LoadU(narrow, block + n),
                                    hn::Load(narrow, pending + n));
        hn::Store(hn::PromoteTo(wide, sum), wide, &drive[n]);
    }

    const double* const response = &design.response[all_pole_block];
#pragma GCC unroll 4
    for (std::size_t n = 0; n < all_pole_block; n += width) {
        hn::Vec<decltype(wide)> sums[2]{hn::Zero(wide), hn::Zero(wide)};
#pragma GCC unroll 16
        for (std::size_t i = 0; i < n + width; ++i) {
            sums[i % 2] =
                hn::MulAdd(hn::Set(wide, drive[i]), hn::LoadU(wide, response + n - i), sums[i % 2]);
        }
        hn::StoreU(hn::DemoteTo(narrow, hn::Add(sums[0], sums[1])), narrow, block + n);
    }
}

// to = from + Σ output · its row, for half of a block: as many outputs as stay in registers.
HWY_INLINE void add_feedback(const float* outputs, const float* rows, std::size_t order,
                             const float* from, float* to) {
    constexpr std::size_t count = all_pole_block / 2;
    hn::Vec<decltype(d)> held[count];
    for (std::size_t n = 0; n < count; ++n) held[n] = hn::Set(d, outputs[n]);
    for (std::size_t i = 0; i < order; i += lanes) {
        auto sum = hn::Load(d, from + i);
#pragma GCC unroll 8
        for (std::size_t n = 0; n < count; ++n) {
            sum = hn::MulAdd(held[n], hn::Load(d, rows + n * order + i), sum);
        }
        hn::Store(sum, d, to + i);
    }
}

void filter_block(const AllPoleDesign& design, float* pending, float* block) {
    constexpr std::size_t half = all_pole_block / 2;
    const float* const rows = design.feedback.get();
    ring(design, pending, block);
    add_feedback(block, rows, design.order, pending + all_pole_block, pending);
    add_feedback(block + half, rows + half * design.order, design.order, pending, pending);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

auto aligned_floats(std::size_t count) {
    auto floats = hwy::AllocateAligned<float>(count);
    if (!floats) throw std::bad_alloc();
    return floats;
}

std::size_t whole_blocks(std::size_t count) {
    return std::max<std::size_t>(1, hwy::DivCeil(count, all_pole_block)) * all_pole_block;
}

}  // namespace

HWY_EXPORT(filter_block);

AllPoleDesign::AllPoleDesign(const AllPoleModel& model)
    : order(whole_blocks(model.denominator.size() - 1)),
      gain(static_cast<float>(model.gain)),
      feedback(aligned_floats(all_pole_block * order)) {
    std::vector<float> weights(order + all_pole_block);  // From lag 1.
    std::ranges::transform(std::span(model.denominator).subspan(1), weights.begin(),
                           [](double a) { return static_cast<float>(-a); });

    // The response comes from the rounded weights, so that both halves are the same filter.
    const auto impulse = std::span(response).last(all_pole_block);
    impulse[0] = 1;
    for (std::size_t n = 0; n < all_pole_block; ++n) {
        std::copy_n(&weights[all_pole_block - 1 - n], order, &feedback[n * order]);
        for (std::size_t lag = 1; lag <= n; ++lag)
            impulse[n] += weights[lag - 1] * impulse[n - lag];
    }
}

AllPoleFilter::AllPoleFilter(std::size_t order)
    : order_(order), pending_(aligned_floats(order + all_pole_block)) {
    std::fill_n(pending_.get(), order + all_pole_block, 0.0F);
    // The first dispatch asks the system about the processor, which the audio step must not do.
    std::array<float, all_pole_block> silence{};
    process(AllPoleDesign({.denominator = {1}}), silence);
}

void AllPoleFilter::process(const AllPoleDesign& design,
                            std::span<float, all_pole_block> block) noexcept {
    HWY_DYNAMIC_DISPATCH(filter_block)(design, pending_.get(), block.data());
}

void AllPoleFilter::set_history(std::span<const float> history, float scale) noexcept {
    std::ranges::transform(history, pending_.get(), [scale](float sum) { return scale * sum; });
}

}  // namespace teasel::dsp
#endif
