#include "dsp/noise/adaptive_fir.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/adaptive_fir.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The output has μ / (2 − μ) of the desired power. At μ = 1 there is none to make up, and the
// filter is at its quickest.
void adapt(const float* input, const float* desired, float* weights, float* output) {
    const hn::CappedTag<float, AdaptiveFir::taps> d;
    for (int n = 0; n < tick_frames; ++n) {
        auto sum = hn::Zero(d);
        auto energy = hn::Set(d, 1e-3F / static_cast<float>(hn::Lanes(d)));
        for (std::size_t i = 0; i < AdaptiveFir::taps; i += hn::Lanes(d)) {
            const auto x = hn::LoadU(d, input + n + i);
            sum = hn::MulAdd(x, hn::LoadU(d, weights + i), sum);
            energy = hn::MulAdd(x, x, energy);
        }
        // Taken after the update, it would be a copy of the desired signal.
        output[n] = hn::GetLane(hn::SumOfLanes(d, sum));

        const float scale = 1 / hn::GetLane(hn::SumOfLanes(d, energy));
        const auto step = hn::Set(d, scale * (desired[n] - output[n]));
        for (std::size_t i = 0; i < AdaptiveFir::taps; i += hn::Lanes(d)) {
            const auto x = hn::LoadU(d, input + n + i);
            hn::StoreU(hn::MulAdd(step, x, hn::LoadU(d, weights + i)), d, weights + i);
        }
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(adapt);

Tick AdaptiveFir::process(const Tick& white, const Tick& desired) noexcept {
    std::copy_n(&input_[tick_frames], taps, input_.begin());
    std::ranges::copy(white, &input_[taps]);
    Tick output;
    HWY_DYNAMIC_DISPATCH(adapt)(&input_[1], desired.data(), weights_.data(), output.data());
    return output;
}

}  // namespace teasel::dsp
#endif
