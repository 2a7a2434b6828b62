#include "dsp/noise/levinson.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "dsp/simd/aligned_vector.h"
#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/levinson.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

// Raises the order of both predictors from 0, and returns the power that is left unpredicted. It
// reads on to the end of a vector, where the predictors are 0.
//
// The backward predictor is the forward one reversed. It grows to the left, which delays it by a
// sample for each order without moving it.
double predict(double error, const double* lags, std::size_t order, double* forward,
               double* backward) {
    const hn::CappedTag<double, 8> d;
    double unexplained = lags[0];
    for (std::size_t m = 1; m <= order && std::abs(unexplained) < error; ++m) {
        const double reflection = -unexplained / error;
        error *= 1 - reflection * reflection;

        --backward;
        const auto k = hn::Set(d, reflection);
        auto correlation = hn::Zero(d);
        for (std::size_t i = 0; i <= m; i += hn::Lanes(d)) {
            const auto a = hn::LoadU(d, forward + i);
            const auto b = hn::LoadU(d, backward + i);
            const auto new_b = hn::MulAdd(k, a, b);
            hn::StoreU(hn::MulAdd(k, b, a), d, forward + i);
            hn::StoreU(new_b, d, backward + i);
            // An addition is quicker to wait for than a fused multiplication.
            correlation = hn::Add(correlation, hn::Mul(new_b, hn::Load(d, lags + i)));
        }
        unexplained = hn::GetLane(hn::SumOfLanes(d, correlation));
    }
    return error;
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(predict);

AllPoleModel levinson(std::span<const double> autocorrelation) {
    constexpr std::size_t widest = 8;
    const std::size_t order = autocorrelation.size() - 1;
    // One aligned piece for the three arrays: a vector that straddles two cache lines is slow.
    const std::size_t size = hwy::RoundUpTo(order + 1, widest) + widest;
    std::vector<double, CacheLineAllocator<double>> memory(3 * size);
    double* const lags = memory.data();
    double* const forward = lags + size;
    double* const backward = forward + size + order;

    std::ranges::copy(autocorrelation.subspan(1), lags);
    *forward = *backward = 1;
    const double error = TEASEL_KERNEL(predict)(autocorrelation[0], lags, order, forward, backward);
    return {.denominator = {forward, forward + order + 1}, .gain = std::sqrt(error)};
}

}  // namespace teasel::dsp
#endif
