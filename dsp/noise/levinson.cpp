#include "dsp/noise/levinson.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/noise/levinson.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Adds `reflection` times each predictor to the other, and returns how far the new backward one
// correlates with `lags`. It reads on to the end of a vector, where the predictors are 0.
double raise_order(double* forward, double* backward, const double* lags, std::size_t count,
                   double reflection) {
    const hn::CappedTag<double, 8> d;
    const auto k = hn::Set(d, reflection);
    auto correlation = hn::Zero(d);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const auto a = hn::LoadU(d, forward + i);
        const auto b = hn::LoadU(d, backward + i);
        const auto new_b = hn::MulAdd(k, a, b);
        hn::StoreU(hn::MulAdd(k, b, a), d, forward + i);
        hn::StoreU(new_b, d, backward + i);
        correlation = hn::MulAdd(new_b, hn::LoadU(d, lags + i), correlation);
    }
    return hn::GetLane(hn::SumOfLanes(d, correlation));
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(raise_order);

AllPoleModel levinson(std::span<const double> autocorrelation) {
    constexpr std::size_t padding = 8;
    const std::size_t order = autocorrelation.size() - 1;
    std::vector<double> lags(order + 1 + padding);
    std::ranges::copy(autocorrelation.subspan(1), lags.begin());

    // The backward predictor is the forward one reversed. It grows to the left, which delays it by
    // a sample for each order without moving it.
    std::vector<double> forward(lags.size());
    std::vector<double> backward(lags.size());
    forward[0] = backward[order] = 1;

    double error = autocorrelation[0];
    double unexplained = lags[0];
    for (std::size_t m = 1; m <= order && std::abs(unexplained) < error; ++m) {
        const double reflection = -unexplained / error;
        error *= 1 - reflection * reflection;
        unexplained = HWY_DYNAMIC_DISPATCH(raise_order)(forward.data(), &backward[order - m],
                                                        lags.data(), m + 1, reflection);
    }
    forward.resize(order + 1);
    return {.denominator = std::move(forward), .gain = std::sqrt(error)};
}

}  // namespace teasel::dsp
#endif
