#include "dsp/fir.h"

#include <algorithm>
#include <array>

#include "dsp/simd/in_register.h"
#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fir.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, tick_frames>;
using Vector = hn::Vec<Tag>;
constexpr Tag d;
constexpr std::size_t lanes = hn::MaxLanes(d);

/// As much of a tick as has registers for four sums each.
constexpr std::size_t few = std::min<std::size_t>(2, tick_frames / lanes);

/// In four sums, because each addition would otherwise wait for the last.
HWY_INLINE void correlate_few(const float* signal, std::span<const float> taps, float* out,
                              std::size_t stride) {
    Vector sums[4][few];
#pragma GCC unroll 8
    for (std::size_t n = 0; n < 4 * few; ++n) sums[n / few][n % few] = hn::Zero(d);
    const auto add_tap = [&](std::size_t i, Vector(&sum)[few]) HWY_ATTR {
        const Vector tap = hn::Set(d, taps[i]);
#pragma GCC unroll 2
        for (std::size_t v = 0; v < few; ++v)
            sum[v] = hn::MulAdd(tap, hn::LoadU(d, signal + i * stride + v * lanes), sum[v]);
    };
    std::size_t i = 0;
    for (; i + 4 <= taps.size(); i += 4) {
#pragma GCC unroll 4
        for (std::size_t part = 0; part < 4; ++part) add_tap(i + part, sums[part]);
    }
    for (; i < taps.size(); ++i) add_tap(i, sums[0]);
#pragma GCC unroll 2
    for (std::size_t v = 0; v < few; ++v) {
        const Vector sum =
            hn::Add(hn::Add(sums[0][v], sums[1][v]), hn::Add(sums[2][v], sums[3][v]));
        hn::StoreU(hn::Add(sum, hn::LoadU(d, out + v * lanes)), d, out + v * lanes);
    }
}

/// The same for two vectors, and taps that come in vectors. The second uses each load again.
HWY_INLINE void correlate_two(const float* signal, std::span<const float> taps, float* out) {
    Vector sums[4][2];
#pragma GCC unroll 8
    for (std::size_t n = 0; n < 8; ++n) sums[n / 2][n % 2] = hn::Zero(d);
    for (std::size_t first = 0; first < lanes; first += 4) {
        Vector samples[4];
#pragma GCC unroll 4
        for (std::size_t part = 0; part < 4; ++part)
            samples[part] = hn::LoadU(d, signal + first + part);
        for (std::size_t i = first; i < taps.size(); i += lanes) {
#pragma GCC unroll 4
            for (std::size_t part = 0; part < 4; ++part) {
                const Vector tap = hn::Set(d, taps[i + part]);
                sums[part][0] = hn::MulAdd(tap, samples[part], sums[part][0]);
                Vector next = hn::LoadU(d, signal + i + part + lanes);
                TEASEL_IN_REGISTER(next);
                sums[part][1] = hn::MulAdd(tap, next, sums[part][1]);
                samples[part] = next;
            }
        }
    }
#pragma GCC unroll 2
    for (std::size_t v = 0; v < 2; ++v) {
        const Vector sum =
            hn::Add(hn::Add(sums[0][v], sums[1][v]), hn::Add(sums[2][v], sums[3][v]));
        hn::StoreU(hn::Add(sum, hn::LoadU(d, out + v * lanes)), d, out + v * lanes);
    }
}

/// Loads that straddle cache lines are the limit, so two taps that lie a vector apart share theirs.
template <std::size_t vectors>
HWY_INLINE void correlate_many(const float* signal, std::span<const float> taps, float* out) {
    Vector sums[vectors];
#pragma GCC unroll 16
    for (std::size_t v = 0; v < vectors; ++v) sums[v] = hn::LoadU(d, out + v * lanes);
    for (std::size_t pair = 0; pair < taps.size(); pair += 2 * lanes) {
#pragma GCC unroll 1
        for (std::size_t i = pair; i < pair + lanes; ++i) {
            const Vector near = hn::Set(d, taps[i]);
            const Vector far = hn::Set(d, taps[i + lanes]);
            Vector samples = hn::LoadU(d, signal + i);
#pragma GCC unroll 16
            for (std::size_t v = 0; v < vectors; ++v) {
                sums[v] = hn::MulAdd(near, samples, sums[v]);
                samples = hn::LoadU(d, signal + i + (v + 1) * lanes);
                TEASEL_IN_REGISTER(samples);
                sums[v] = hn::MulAdd(far, samples, sums[v]);
            }
        }
    }
#pragma GCC unroll 16
    for (std::size_t v = 0; v < vectors; ++v) hn::StoreU(sums[v], d, out + v * lanes);
}

/// With this many sums none has to wait, and each tap is loaded once for all of them.
template <std::size_t vectors>
HWY_INLINE void correlate_spaced(const float* signal, std::span<const float> taps, float* out,
                                 std::size_t stride) {
    Vector sums[vectors];
#pragma GCC unroll 16
    for (std::size_t v = 0; v < vectors; ++v) sums[v] = hn::LoadU(d, out + v * lanes);
    for (const float weight : taps) {
        const Vector tap = hn::Set(d, weight);
#pragma GCC unroll 16
        for (std::size_t v = 0; v < vectors; ++v)
            sums[v] = hn::MulAdd(tap, hn::LoadU(d, signal + v * lanes), sums[v]);
        signal += stride;
    }
#pragma GCC unroll 16
    for (std::size_t v = 0; v < vectors; ++v) hn::StoreU(sums[v], d, out + v * lanes);
}

void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride) {
    constexpr std::size_t many = few == 1 ? 9 : 10;  // What is left must come in fews.
    std::size_t n = 0;
    if (stride == 1 && taps.size() % (2 * lanes) == 0) {
        for (; n + many * lanes <= out.size(); n += many * lanes)
            correlate_many<many>(signal + n, taps, &out[n]);
    }
    for (; n + many * lanes <= out.size(); n += many * lanes)
        correlate_spaced<many>(signal + n, taps, &out[n], stride);
    if (few == 2 && lanes >= 4 && stride == 1 && taps.size() % lanes == 0) {
        for (; n < out.size(); n += few * lanes) correlate_two(signal + n, taps, &out[n]);
    }
    for (; n < out.size(); n += few * lanes) correlate_few(signal + n, taps, &out[n], stride);
}

void convolve(const float* response, const Tick& input, Tick& out) {
#pragma GCC unroll 4
    for (std::size_t n = 0; n < tick_frames; n += lanes) {
        Vector sums[4] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
#pragma GCC unroll 16
        for (std::size_t m = 0; m < n + lanes; ++m) {
            sums[m % 4] =
                hn::MulAdd(hn::Set(d, input[m]), hn::LoadU(d, response + n - m), sums[m % 4]);
        }
        const Vector sum = hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
        hn::StoreU(hn::Add(sum, hn::LoadU(d, &out[n])), d, &out[n]);
    }
}

void feed_back(std::span<const float, tick_frames> feedback, float* values, int count) {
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
HWY_EXPORT(convolve);
HWY_EXPORT(feed_back);

void add_correlation(const float* signal, std::span<const float> taps, std::span<float> out,
                     std::size_t stride) noexcept {
    TEASEL_KERNEL(add_correlation)(signal, taps, out, stride);
}

void TickFilter::add(const Tick& input, Tick& out) const noexcept {
    TEASEL_KERNEL(convolve)(&after_silence_[tick_frames], input, out);
}

void feed_back(std::span<const float, tick_frames> feedback, float* values, int count) noexcept {
    TEASEL_KERNEL(feed_back)(feedback, values, count);
}

}  // namespace teasel::dsp
#endif
