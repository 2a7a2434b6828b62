#include "dsp/sinc.h"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sinc.cpp"
#include "dsp/kernel_loops.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

void read_between(const float* table, int rows, int taps, const float* signal,
                  std::span<const double> positions, std::span<float> out) {
    const hn::CappedTag<float, 16> d;
    for (std::size_t i = 0; i < out.size(); ++i) {
        const double whole = std::floor(positions[i]);
        const double place = (positions[i] - whole) * rows;
        const auto row = static_cast<int>(place);
        const auto blend = hn::Set(d, static_cast<float>(place - row));
        const float* weights = table + row * taps;
        const float* samples = signal + static_cast<std::ptrdiff_t>(whole) - taps / 2 + 1;

        auto sum = hn::Zero(d);
        for (int tap = 0; tap < taps; tap += static_cast<int>(hn::Lanes(d))) {
            const auto below = hn::LoadU(d, weights + tap);
            const auto above = hn::LoadU(d, weights + taps + tap);
            const auto weight = hn::MulAdd(blend, hn::Sub(above, below), below);
            sum = hn::MulAdd(weight, hn::LoadU(d, samples + tap), sum);
        }
        out[i] = hn::GetLane(hn::SumOfLanes(d, sum));
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(read_between);

namespace {

double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-9 * sum; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

}  // namespace

// Two more rows: the fraction can round up to 1, and each read blends in the next row.
SincInterpolator::SincInterpolator(int taps) : taps_(taps), table_((rows + 2) * taps) {
    const double kaiser_beta = taps > 8 ? 9 : 7;
    const double window_peak = bessel_i0(kaiser_beta);
    for (int row = 0; row <= rows; ++row) {
        for (int tap = 0; tap < taps; ++tap) {
            const double offset = tap - reach() + 1 - static_cast<double>(row) / rows;
            const double angle = std::numbers::pi * offset;
            const double edge = offset / reach();
            const double window = bessel_i0(kaiser_beta * std::sqrt(1 - edge * edge)) / window_peak;
            table_[row * taps + tap] =
                static_cast<float>(offset == 0 ? 1 : window * std::sin(angle) / angle);
        }
    }
}

void SincInterpolator::read(const float* signal, std::span<const double> positions,
                            std::span<float> out) const noexcept {
    TEASEL_KERNEL(read_between)(table_.data(), rows, taps_, signal, positions, out);
}

}  // namespace teasel::dsp
#endif
