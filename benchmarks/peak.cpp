#include "benchmarks/peak.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/peak.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::benchmark::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

double multiply_add_flat_out() {
    // Enough to hide the latency of two units, and few enough for sixteen registers.
    constexpr int chains = 12;
    constexpr int rounds = 1000;
    const hn::ScalableTag<float> d;
    // Volatile, so that the compiler can neither work out the result nor drop it.
    volatile float unknown = 0.5F;
    const auto factor = hn::Set(d, unknown);
    hn::Vec<decltype(d)> values[chains];
    for (auto& value : values) value = hn::Set(d, unknown);
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
        for (auto& value : values) value = hn::MulAdd(value, factor, factor);
    }
    for (const auto& value : values) unknown = hn::GetLane(hn::SumOfLanes(d, value));
    return 2.0 * rounds * chains * static_cast<double>(hn::Lanes(d));
}

}  // namespace
}  // namespace teasel::benchmark::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::benchmark {

HWY_EXPORT(multiply_add_flat_out);

double multiply_add_flat_out() {
    return HWY_DYNAMIC_DISPATCH(multiply_add_flat_out)();
}

}  // namespace teasel::benchmark
#endif
