#include "dsp/dense_layer.h"

#include <algorithm>
#include <cstddef>

#include "dsp/simd/in_register.h"
#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/dense_layer.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

constexpr hn::CappedTag<float, tick_frames> d;
constexpr std::size_t lanes = hn::MaxLanes(d);
constexpr std::size_t vectors = std::min<std::size_t>(4, dense_cases / lanes);

/// Two rows at once share their loads, which would otherwise be the limit.
HWY_INLINE void make_two_rows(const float* in, std::size_t inputs, const float* weights,
                              const float* biases, float* out) {
    hn::Vec<decltype(d)> sums[2][vectors];
#pragma GCC unroll 8
    for (std::size_t n = 0; n < 2 * vectors; ++n) sums[n % 2][n / 2] = hn::Set(d, biases[n % 2]);
    for (std::size_t i = 0; i < inputs; ++i) {
        const auto first = hn::Set(d, weights[i]);
        const auto second = hn::Set(d, weights[inputs + i]);
#pragma GCC unroll 4
        for (std::size_t v = 0; v < vectors; ++v) {
            auto values = hn::Load(d, in + i * dense_cases + v * lanes);
            TEASEL_IN_REGISTER(values);
            sums[0][v] = hn::MulAdd(first, values, sums[0][v]);
            sums[1][v] = hn::MulAdd(second, values, sums[1][v]);
        }
    }
#pragma GCC unroll 8
    for (std::size_t n = 0; n < 2 * vectors; ++n)
        hn::Store(sums[n % 2][n / 2], d, out + n % 2 * dense_cases + n / 2 * lanes);
}

void make_rows(std::span<const float> in, const float* weights, std::span<const float> biases,
               float* out) {
    const std::size_t inputs = in.size() / dense_cases;
    for (std::size_t row = 0; row < biases.size(); row += 2) {
        for (std::size_t first = 0; first < dense_cases; first += vectors * lanes) {
            make_two_rows(&in[first], inputs, weights + row * inputs, &biases[row],
                          out + row * dense_cases + first);
        }
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(make_rows);

void dense_layer(std::span<const float> in, const float* weights, std::span<const float> biases,
                 float* out) noexcept {
    TEASEL_KERNEL(make_rows)(in, weights, biases, out);
}

}  // namespace teasel::dsp
#endif
