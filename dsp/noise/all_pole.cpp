#include "dsp/noise/all_pole.h"

#include <algorithm>
#include <new>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/all_pole.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The input, plus what earlier blocks feed back. Four rows share each load of the history.
HWY_INLINE void add_feedback(const AllPoleDesign& design, const float* history, const float* input,
                             double* drive) {
    const hn::CappedTag<float, all_pole_block> d;
    const std::size_t order = design.order;
    for (std::size_t n = 0; n < all_pole_block; n += 4) {
        const float* const rows = design.feedback.get() + n * order;
        auto sum0 = hn::Zero(d);
        auto sum1 = sum0;
        auto sum2 = sum0;
        auto sum3 = sum0;
        for (std::size_t i = 0; i < order; i += hn::Lanes(d)) {
            const auto past = hn::Load(d, history + i);
            sum0 = hn::MulAdd(past, hn::Load(d, rows + i), sum0);
            sum1 = hn::MulAdd(past, hn::Load(d, rows + order + i), sum1);
            sum2 = hn::MulAdd(past, hn::Load(d, rows + 2 * order + i), sum2);
            sum3 = hn::MulAdd(past, hn::Load(d, rows + 3 * order + i), sum3);
        }
        drive[n] = design.gain * input[n] + hn::GetLane(hn::SumOfLanes(d, sum0));
        drive[n + 1] = design.gain * input[n + 1] + hn::GetLane(hn::SumOfLanes(d, sum1));
        drive[n + 2] = design.gain * input[n + 2] + hn::GetLane(hn::SumOfLanes(d, sum2));
        drive[n + 3] = design.gain * input[n + 3] + hn::GetLane(hn::SumOfLanes(d, sum3));
    }
}

// The feedback within a block is a convolution with the start of the impulse response.
HWY_INLINE void ring(const AllPoleDesign& design, const double* drive, float* output) {
    const hn::CappedTag<double, all_pole_block> d;
    const hn::Rebind<float, decltype(d)> narrow;
    const double* const response = &design.response[all_pole_block];
    for (std::size_t n = 0; n < all_pole_block; n += hn::Lanes(d)) {
        auto sum = hn::Zero(d);
        for (std::size_t i = 0; i < n + hn::Lanes(d); ++i) {
            sum = hn::MulAdd(hn::Set(d, drive[i]), hn::LoadU(d, response + n - i), sum);
        }
        hn::StoreU(hn::DemoteTo(narrow, sum), narrow, output + n);
    }
}

void filter_block(const AllPoleDesign& design, const float* history, float* block) {
    std::array<double, all_pole_block> drive{};
    add_feedback(design, history, block, drive.data());
    ring(design, drive.data(), block);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

auto aligned_zeros(std::size_t count) {
    auto floats = hwy::AllocateAligned<float>(count);
    if (!floats) throw std::bad_alloc();
    std::fill_n(floats.get(), count, 0.0F);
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
      feedback(aligned_zeros(all_pole_block * order)) {
    const std::span weights(feedback.get(), order);
    for (std::size_t lag = 1; lag < model.denominator.size(); ++lag) {
        weights[order - lag] = static_cast<float>(-model.denominator[lag]);
    }

    // The response comes from the rounded weights, so that both halves are the same filter.
    const auto impulse = std::span(response).last(all_pole_block);
    impulse[0] = 1;
    for (std::size_t n = 1; n < all_pole_block; ++n) {
        std::ranges::copy(weights.first(order - n), &feedback[n * order + n]);
        for (std::size_t lag = 1; lag <= n; ++lag) {
            impulse[n] += weights[order - lag] * impulse[n - lag];
        }
    }
}

AllPoleFilter::AllPoleFilter(std::size_t order)
    : order_(order), outputs_(aligned_zeros(2 * order)) {
    // The first dispatch asks the system about the processor, which the audio step must not do.
    std::array<float, all_pole_block> silence{};
    process(AllPoleDesign({.denominator = {1}}), silence);
}

void AllPoleFilter::process(const AllPoleDesign& design,
                            std::span<float, all_pole_block> block) noexcept {
    // The history slides along a buffer of twice its length, so it is always in one piece.
    if (oldest_ == order_) set_history(history());
    HWY_DYNAMIC_DISPATCH(filter_block)(design, history().last(design.order).data(), block.data());
    std::ranges::copy(block, &outputs_[oldest_ + order_]);
    oldest_ += all_pole_block;
}

void AllPoleFilter::set_history(std::span<const float> history, float scale) noexcept {
    std::ranges::transform(history, outputs_.get(), [scale](float past) { return scale * past; });
    oldest_ = 0;
}

}  // namespace teasel::dsp
#endif
