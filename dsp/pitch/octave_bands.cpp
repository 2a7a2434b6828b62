#include "dsp/pitch/octave_bands.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/simd/in_register.h"
#include "dsp/simd/kernel.h"
#include "dsp/simd/vectorised.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/pitch/octave_bands.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int stride = OctaveBands::lanes;
using Tag = hn::CappedTag<float, stride>;
using Vector = hn::Vec<Tag>;
constexpr Tag d;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));

HWY_INLINE Vector step(const OctaveBands::Section& section, int lane, Vector input,
                       Vector& band_state, Vector& low_state) {
    const auto of = [lane](const OctaveBands::Lanes& all)
                        HWY_ATTR { return hn::LoadU(d, &all[lane]); };
    const Vector above = hn::Sub(input, low_state);
    const Vector out = hn::MulAdd(
        of(section.above_mix), above,
        hn::MulAdd(of(section.band_mix), band_state, hn::Mul(of(section.low_mix), low_state)));
    low_state =
        hn::MulAdd(of(section.rise), above, hn::MulAdd(of(section.turn), band_state, low_state));
    band_state = hn::MulAdd(of(section.turn), above, hn::Mul(of(section.keep), band_state));
    return out;
}

void filter_bands(OctaveBands::Sections& sections, const float* input, float* out) {
    // Copies, which the compiler knows that `out` cannot change.
    const auto [first, second] = sections;
    for (int lane = 0; lane < stride; lane += lanes) {
        Vector first_band = hn::LoadU(d, &first.band_state[lane]);
        Vector first_low = hn::LoadU(d, &first.low_state[lane]);
        Vector second_band = hn::LoadU(d, &second.band_state[lane]);
        Vector second_low = hn::LoadU(d, &second.low_state[lane]);
        for (int n = 0; n < tick_frames; ++n) {
            const Vector once = step(first, lane, hn::Set(d, input[n]), first_band, first_low);
            hn::StoreU(step(second, lane, once, second_band, second_low), d,
                       out + n * stride + lane);
        }
        hn::StoreU(first_band, d, &sections[0].band_state[lane]);
        hn::StoreU(first_low, d, &sections[0].low_state[lane]);
        hn::StoreU(second_band, d, &sections[1].band_state[lane]);
        hn::StoreU(second_low, d, &sections[1].low_state[lane]);
    }
}

// The frames lie end to end, so the widest vectors take two at once.
using WideTag = hn::CappedTag<float, 2 * stride>;
using Wide = hn::Vec<WideTag>;
constexpr WideTag wide;
constexpr int wide_lanes = static_cast<int>(hn::MaxLanes(wide));

void interpolate_bands(const float* oldest, std::span<const float> taps, DelayedBands& out) {
    constexpr int vectors = tick_frames / 2 + 1;
    for (int lane = 0; lane < 2 * stride; lane += wide_lanes) {
        Wide sums[vectors];
#pragma GCC unroll 9
        for (Wide& sum : sums) sum = hn::Zero(wide);
        // Taps that lie two frames apart share their loads: 0 and 2, 1 and 3, 4 and 6…
        for (std::size_t i = 0; i < taps.size(); i += i % 2 == 0 ? 1 : 3) {
            const float* frames = oldest + i * stride + lane;
            const Wide near = hn::Set(wide, taps[i]);
            const Wide far = hn::Set(wide, taps[i + 2]);
            Wide samples = hn::LoadU(wide, frames);
#pragma GCC unroll 9
            for (int v = 0; v < vectors; ++v) {
                sums[v] = hn::MulAdd(near, samples, sums[v]);
                samples = hn::LoadU(wide, frames + (v + 1) * 2 * stride);
                TEASEL_IN_REGISTER(samples);
                sums[v] = hn::MulAdd(far, samples, sums[v]);
            }
        }
#pragma GCC unroll 9
        for (int v = 0; v < vectors; ++v) hn::StoreU(sums[v], wide, &out[v * 2 * stride + lane]);
    }
}

void add_band_match(const float* x, const float* y, const OctaveBands::Lanes& gain,
                    BandMatch& match) {
    for (int lane = 0; lane < stride; lane += lanes) {
        const Vector scale = hn::LoadU(d, &gain[lane]);
        Vector xx = hn::LoadU(d, &match.xx[lane]);
        Vector yy = hn::LoadU(d, &match.yy[lane]);
        Vector xy = hn::LoadU(d, &match.xy[lane]);
        Vector ee = hn::LoadU(d, &match.ee[lane]);
        Vector ed = hn::Zero(d);
        Vector dd = hn::Zero(d);
        Vector before = hn::LoadU(d, y + lane - stride);
        Vector then = hn::LoadU(d, y + lane);
#pragma GCC unroll 4
        for (int at = lane; at < tick_frames * stride; at += stride) {
            const Vector now = hn::LoadU(d, x + at);
            const Vector after = hn::LoadU(d, y + at + stride);
            const Vector error = hn::NegMulAdd(scale, then, now);
            const Vector rise = hn::Sub(after, before);
            xx = hn::MulAdd(now, now, xx);
            yy = hn::MulAdd(then, then, yy);
            xy = hn::MulAdd(now, then, xy);
            ee = hn::MulAdd(error, error, ee);
            ed = hn::MulAdd(error, rise, ed);
            dd = hn::MulAdd(rise, rise, dd);
            before = then;
            then = after;
        }
        // The gradient is half the rise.
        ed = hn::MulAdd(ed, hn::Set(d, 0.5F), hn::LoadU(d, &match.ed[lane]));
        dd = hn::MulAdd(dd, hn::Set(d, 0.25F), hn::LoadU(d, &match.dd[lane]));
        hn::StoreU(xx, d, &match.xx[lane]);
        hn::StoreU(yy, d, &match.yy[lane]);
        hn::StoreU(xy, d, &match.xy[lane]);
        hn::StoreU(ee, d, &match.ee[lane]);
        hn::StoreU(ed, d, &match.ed[lane]);
        hn::StoreU(dd, d, &match.dd[lane]);
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(filter_bands);
HWY_EXPORT(interpolate_bands);
HWY_EXPORT(add_band_match);

namespace {

enum class Pass { low, band, high };

void design(OctaveBands::Section& section, int lane, Pass pass, double cycles_per_frame,
            double damping) {
    const double g = std::tan(std::numbers::pi * std::min(cycles_per_frame, 0.4));
    const double a1 = 1 / (1 + g * (g + damping));
    const double a2 = g * a1;
    const double a3 = g * a2;
    section.keep[lane] = static_cast<float>(2 * a1 - 1);
    section.turn[lane] = static_cast<float>(2 * a2);
    section.rise[lane] = static_cast<float>(2 * a3);

    // The output is a mix of the input and the band and low passes, each written out in the state.
    const double input = pass == Pass::high ? 1 : 0;
    const double band = pass == Pass::low ? 0 : (pass == Pass::band ? damping : -damping);
    const double low = pass == Pass::band ? 0 : (pass == Pass::low ? 1 : -1);
    section.above_mix[lane] = static_cast<float>(input + band * a2 + low * a3);
    section.band_mix[lane] = static_cast<float>(band * a1 + low * a2);
    section.low_mix[lane] = static_cast<float>(input + low);
}

}  // namespace

OctaveBands::OctaveBands(double sample_rate, int depth_frames)
    : history_(lanes * (depth_frames + tick_frames)) {
    for (int octave = 0; octave < octaves; ++octave) {
        for (Section& section : sections_) {
            design(section, octave, Pass::band, centre_hz(octave) / sample_rate, 1);
        }
    }
    // Overdamped, it tilts the bass down gently: a strong fundamental alone says little.
    design(sections_[0], broad, Pass::high, 80 / sample_rate, 3);
    design(sections_[1], broad, Pass::low, std::min(3000 / sample_rate, 0.2), std::numbers::sqrt2);
}

void OctaveBands::push(const float* tick) noexcept {
    TEASEL_KERNEL(filter_bands)(sections_, tick, history_.now());
    vectorised([&] { history_.advance(); });
}

void interpolate_bands(const float* oldest, std::span<const float> taps,
                       DelayedBands& out) noexcept {
    TEASEL_KERNEL(interpolate_bands)(oldest, taps, out);
}

void add_band_match(const float* x, const float* y, const OctaveBands::Lanes& gain,
                    BandMatch& match) noexcept {
    TEASEL_KERNEL(add_band_match)(x, y, gain, match);
}

}  // namespace teasel::dsp
#endif
