#include "dsp/octave_bands.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/octave_bands.cpp"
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
    const Vector band = hn::MulAdd(of(section.a2), above, hn::Mul(of(section.a1), band_state));
    const Vector low =
        hn::MulAdd(of(section.a3), above, hn::MulAdd(of(section.a2), band_state, low_state));
    band_state = hn::MulSub(hn::Set(d, 2), band, band_state);
    low_state = hn::MulSub(hn::Set(d, 2), low, low_state);
    return hn::MulAdd(
        of(section.low_mix), low,
        hn::MulAdd(of(section.band_mix), band, hn::Mul(of(section.input_mix), input)));
}

void filter_bands(OctaveBands::Sections& sections, const float* input, float* out) {
    auto& [first, second] = sections;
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
        hn::StoreU(first_band, d, &first.band_state[lane]);
        hn::StoreU(first_low, d, &first.low_state[lane]);
        hn::StoreU(second_band, d, &second.band_state[lane]);
        hn::StoreU(second_low, d, &second.low_state[lane]);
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
        Vector ed = hn::LoadU(d, &match.ed[lane]);
        Vector dd = hn::LoadU(d, &match.dd[lane]);
        for (int at = lane; at < tick_frames * stride; at += stride) {
            const Vector now = hn::LoadU(d, x + at);
            const Vector then = hn::LoadU(d, y + at);
            const Vector error = hn::NegMulAdd(scale, then, now);
            const Vector rise =
                hn::Sub(hn::LoadU(d, y + at + stride), hn::LoadU(d, y + at - stride));
            const Vector gradient = hn::Mul(rise, hn::Set(d, 0.5F));
            xx = hn::MulAdd(now, now, xx);
            yy = hn::MulAdd(then, then, yy);
            xy = hn::MulAdd(now, then, xy);
            ee = hn::MulAdd(error, error, ee);
            ed = hn::MulAdd(error, gradient, ed);
            dd = hn::MulAdd(gradient, gradient, dd);
        }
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
HWY_EXPORT(add_band_match);

namespace {

enum class Pass { low, band, high };

void design(OctaveBands::Section& section, int lane, Pass pass, double cycles_per_frame,
            double damping) {
    const double g = std::tan(std::numbers::pi * std::min(cycles_per_frame, 0.4));
    const double a1 = 1 / (1 + g * (g + damping));
    section.a1[lane] = static_cast<float>(a1);
    section.a2[lane] = static_cast<float>(g * a1);
    section.a3[lane] = static_cast<float>(g * g * a1);
    section.input_mix[lane] = pass == Pass::high ? 1 : 0;
    section.band_mix[lane] =
        static_cast<float>(pass == Pass::low ? 0 : (pass == Pass::band ? damping : -damping));
    section.low_mix[lane] = pass == Pass::band ? 0 : (pass == Pass::low ? 1 : -1);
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
    HWY_DYNAMIC_DISPATCH(filter_bands)(sections_, tick, history_.now());
    history_.advance();
}

void add_band_match(const float* x, const float* y, const OctaveBands::Lanes& gain,
                    BandMatch& match) noexcept {
    HWY_DYNAMIC_DISPATCH(add_band_match)(x, y, gain, match);
}

}  // namespace teasel::dsp
#endif
