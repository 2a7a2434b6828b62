#include "dsp/fir.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fir.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride) {
    const hn::CappedTag<float, tick_frames> d;
    for (std::size_t n = 0; n < out.size(); n += hn::Lanes(d)) {
        const auto add_tap = [&](std::size_t i, auto sum) HWY_ATTR {
            return hn::MulAdd(hn::Set(d, taps[i]), hn::LoadU(d, signal + n + i * stride), sum);
        };
        // Four sums, because each addition would otherwise wait for the last.
        auto first = hn::LoadU(d, &out[n]);
        auto second = hn::Zero(d);
        auto third = hn::Zero(d);
        auto fourth = hn::Zero(d);
        std::size_t i = 0;
        for (; i + 4 <= taps.size(); i += 4) {
            first = add_tap(i, first);
            second = add_tap(i + 1, second);
            third = add_tap(i + 2, third);
            fourth = add_tap(i + 3, fourth);
        }
        for (; i < taps.size(); ++i) first = add_tap(i, first);
        hn::StoreU(hn::Add(hn::Add(first, second), hn::Add(third, fourth)), d, &out[n]);
    }
}

void feed_back(const Tick& feedback, float* values, int count) {
    if (count < tick_frames) {
        for (int n = 1; n < count; ++n) {
            float value = values[n];
            for (int m = 0; m < n; ++m) value -= feedback[n - m] * values[m];
            values[n] = value;
        }
        return;
    }
    // Unrolled, the whole triangle stays in registers.
    Tick solved;
    std::copy_n(values, tick_frames, solved.begin());
#pragma GCC unroll 16
    for (int n = 1; n < tick_frames; ++n) {
#pragma GCC unroll 16
        for (int m = 0; m < n; ++m) solved[n] -= feedback[n - m] * solved[m];
    }
    std::ranges::copy(solved, values);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(add_correlation);
HWY_EXPORT(feed_back);

void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride) noexcept {
    HWY_DYNAMIC_DISPATCH(add_correlation)(signal, taps, out, stride);
}

void add_convolution(const Tick& input, const Tick& response, Tick& out) noexcept {
    std::array<float, 2 * tick_frames> after_silence{};
    std::ranges::copy(response, after_silence.begin() + tick_frames);
    Tick newest_first;
    std::ranges::reverse_copy(input, newest_first.begin());
    add_correlation(after_silence.data() + 1, newest_first, out);
}

void feed_back(const Tick& feedback, float* values, int count) noexcept {
    HWY_DYNAMIC_DISPATCH(feed_back)(feedback, values, count);
}

}  // namespace teasel::dsp
#endif
