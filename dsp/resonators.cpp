#include "dsp/resonators.h"

#include <cstddef>

#include "dsp/fir.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/resonators.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, Resonators::group>;
using Vector = hn::Vec<Tag>;
constexpr Tag d;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));

/// The lanes of each vector, added up. Adding neighbours across vectors takes a third of the
/// shuffles that sixteen separate sums would.
HWY_INLINE void add_up(Vector (&frames)[tick_frames], Tick& out) {
#if HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 4
    for (int left = tick_frames; left > tick_frames / lanes; left /= 2) {
#pragma GCC unroll 8
        for (int i = 0; i < left / 2; ++i) {
            frames[i] = hn::Add(hn::ConcatEven(d, frames[2 * i + 1], frames[2 * i]),
                                hn::ConcatOdd(d, frames[2 * i + 1], frames[2 * i]));
        }
    }
#endif
    for (int i = 0; i < tick_frames / lanes; ++i) hn::StoreU(frames[i], d, &out[i * lanes]);
}

/// out[n] = Σ weight · Re((real + j · imaginary) · e^(jωn)); a null `imaginary` is 0.
HWY_INLINE void sum_sinusoids(const Resonators& bank, std::span<const float> weights,
                              const float* real, const float* imaginary, Tick& out) {
    Vector frames[tick_frames];
    for (Vector& frame : frames) frame = hn::Zero(d);
    for (int k = 0; k < bank.count && k < std::ssize(weights); k += lanes) {
        const Vector cosine = hn::Load(d, &bank.cosine[k]);
        const Vector weight = hn::LoadU(d, &weights[k]);
        Vector current = hn::Mul(weight, hn::Load(d, real + k));
        Vector next = hn::Mul(current, cosine);
        if (imaginary != nullptr) {
            const Vector quadrature = hn::Mul(weight, hn::Load(d, imaginary + k));
            next = hn::NegMulAdd(quadrature, hn::Load(d, &bank.sine[k]), next);
        }
        const Vector twice_cosine = hn::Add(cosine, cosine);
#pragma GCC unroll 16
        for (Vector& frame : frames) {
            frame = hn::Add(frame, current);
            const Vector after = hn::MulSub(twice_cosine, next, current);
            current = next;
            next = after;
        }
    }
    add_up(frames, out);
}

Resonance weighted_sum(const Resonators& bank, std::span<const float> weights) {
    Resonance sum;
    sum_sinusoids(bank, weights, bank.real.data(), bank.imaginary.data(), sum.ringing);
    sum_sinusoids(bank, weights, bank.drive.data(), nullptr, sum.response);
    sum.response[0] /= 2;
    return sum;
}

void set_angles(Resonators& bank, std::span<const float> angles) {
    for (int k = 0; k < bank.count; k += lanes) {
        const Vector angle = hn::LoadU(d, &angles[k]);
        hn::Store(hn::Cos(d, angle), d, &bank.cosine[k]);
        hn::Store(hn::Sin(d, angle), d, &bank.sine[k]);
    }
}

void excite(Resonators& bank, const Tick& input) {
    for (int k = 0; k < bank.count; k += lanes) {
        const Vector cosine = hn::Load(d, &bank.cosine[k]);
        const Vector sine = hn::Load(d, &bank.sine[k]);

        // Goertzel's recurrence gives Σ input[n] · e^(jω(16 − n)) with real arithmetic.
        const Vector twice_cosine = hn::Add(cosine, cosine);
        Vector last = hn::Zero(d);
        Vector before = hn::Zero(d);
#pragma GCC unroll 16
        for (const float sample : input) {
            const Vector next = hn::MulAdd(twice_cosine, last, hn::Sub(hn::Set(d, sample), before));
            before = last;
            last = next;
        }
        const Vector drive = hn::Load(d, &bank.drive[k]);
        Vector real = hn::Mul(drive, hn::MulSub(cosine, last, before));
        Vector imaginary = hn::Mul(drive, hn::Mul(sine, last));

        // The old state turns by e^(jω · 16): four squarings.
        Vector turn_real = cosine;
        Vector turn_imaginary = sine;
        for (int frames = 1; frames < tick_frames; frames *= 2) {
            const Vector product = hn::Mul(turn_real, turn_imaginary);
            turn_real = hn::MulSub(turn_real, turn_real, hn::Mul(turn_imaginary, turn_imaginary));
            turn_imaginary = hn::Add(product, product);
        }
        const Vector old_real = hn::Load(d, &bank.real[k]);
        const Vector old_imaginary = hn::Load(d, &bank.imaginary[k]);
        real = hn::MulAdd(old_real, turn_real, hn::NegMulAdd(old_imaginary, turn_imaginary, real));
        imaginary =
            hn::MulAdd(old_real, turn_imaginary, hn::MulAdd(old_imaginary, turn_real, imaginary));
        hn::Store(real, d, &bank.real[k]);
        hn::Store(imaginary, d, &bank.imaginary[k]);
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(weighted_sum);
HWY_EXPORT(set_angles);
HWY_EXPORT(excite);

Resonance weighted_sum(const Resonators& bank, std::span<const float> weights) noexcept {
    return HWY_DYNAMIC_DISPATCH(weighted_sum)(bank, weights);
}

Resonance plain_sum(const Resonators& bank) noexcept {
    static constexpr Resonators::Values all_ones = [] {
        Resonators::Values ones{};
        ones.fill(1);
        return ones;
    }();
    return weighted_sum(bank, all_ones);
}

Tick shared_error(const Resonance& loop, float last_direct, const Tick& input) noexcept {
    const Slide scale{1 / (0.5F + last_direct), 1 / (0.5F + loop.response[0])};
    Tick error;
    Tick feedback;
    for (int n = 0; n < tick_frames; ++n) {
        error[n] = scale[n] * (input[n] - loop.ringing[n]);
        feedback[n] = scale.to * loop.response[n];
    }
    feed_back(feedback, error.data());
    return error;
}

void set_angles(Resonators& bank, std::span<const float> angles) noexcept {
    HWY_DYNAMIC_DISPATCH(set_angles)(bank, angles);
}

void excite(Resonators& bank, const Tick& input) noexcept {
    HWY_DYNAMIC_DISPATCH(excite)(bank, input);
}

}  // namespace teasel::dsp
#endif
