#include "dsp/partials/resonators.h"

#include <algorithm>
#include <cstddef>

#include "dsp/fir.h"
#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/partials/resonators.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "dsp/partials/lane_sums.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

/// Each step of a recurrence waits for the last, so four vectors of them run side by side.
constexpr int widest_batch = 4;

/// Re((real + j · imaginary) · e^(jωn)) for each resonator; a null `imaginary` is 0.
struct Sinusoids {
    const Resonators& bank;
    std::span<const float> weights;
    const float* real;
    const float* imaginary;
};

template <int batch>
HWY_INLINE void add_sinusoids(const Sinusoids& of, int first, Frames& weighted) {
    const auto& [bank, weights, real, imaginary] = of;
    Vector weight[batch];
    Vector twice_cosine[batch];
    Vector current[batch];
    Vector next[batch];
#pragma GCC unroll 4
    for (int v = 0; v < batch; ++v) {
        const int k = first + v * lanes;
        const Vector cosine = hn::Load(d, &bank.cosine[k]);
        weight[v] = hn::LoadU(d, &weights[k]);
        twice_cosine[v] = hn::Add(cosine, cosine);
        current[v] = hn::Load(d, real + k);
        next[v] = hn::Mul(current[v], cosine);
        if (imaginary == nullptr) continue;
        next[v] = hn::NegMulAdd(hn::Load(d, imaginary + k), hn::Load(d, &bank.sine[k]), next[v]);
    }
#pragma GCC unroll 16
    for (Vector& sum : weighted) {
#pragma GCC unroll 4
        for (int v = 0; v < batch; ++v) {
            sum = hn::MulAdd(weight[v], current[v], sum);
            const Vector after = hn::MulSub(twice_cosine[v], next[v], current[v]);
            current[v] = next[v];
            next[v] = after;
        }
    }
}

Tick sum_weighted(const Resonators& bank, std::span<const float> weights, const float* real,
                  const float* imaginary) {
    const Sinusoids of{bank, weights, real, imaginary};
    Frames weighted;
#pragma GCC unroll 16
    for (Vector& frame : weighted) frame = hn::Zero(d);
    const int count = std::min(bank.count, static_cast<int>(weights.size()));
    int k = bank.first;
    for (; k + (widest_batch - 1) * lanes < count; k += widest_batch * lanes)
        add_sinusoids<widest_batch>(of, k, weighted);
    for (; k < count; k += lanes) add_sinusoids<1>(of, k, weighted);
    Tick sum;
    add_up(weighted, sum);
    return sum;
}

void set_angles(Resonators& bank, std::span<const float> angles) {
    for (int k = bank.first; k < bank.count; k += lanes) {
        const Vector angle = hn::LoadU(d, &angles[k]);
        hn::Store(hn::Cos(d, angle), d, &bank.cosine[k]);
        hn::Store(hn::Sin(d, angle), d, &bank.sine[k]);
    }
}

// Each vector is the one a group before it, turned through the angle of that group's last partial.
void set_harmonics(Resonators& bank, float step, float drive) {
    constexpr int group = Resonators::group;
    for (int first = group - lanes; first >= 0; first -= lanes) {
        Vector number = hn::Iota(d, static_cast<float>(first + 1));
        const Vector angle = hn::Mul(number, hn::Set(d, step));
        Vector cosine = hn::Cos(d, angle);
        Vector sine = hn::Sin(d, angle);
        hn::Store(cosine, d, &bank.cosine[first]);
        hn::Store(sine, d, &bank.sine[first]);
        const Vector turn_cosine = hn::Set(d, bank.cosine[group - 1]);
        const Vector turn_sine = hn::Set(d, bank.sine[group - 1]);
        const Vector last = hn::Set(d, static_cast<float>(bank.count));
        for (int k = first; k < bank.count; k += group) {
            hn::Store(cosine, d, &bank.cosine[k]);
            hn::Store(sine, d, &bank.sine[k]);
            hn::Store(hn::IfThenElseZero(hn::Le(number, last), hn::Set(d, drive)), d,
                      &bank.drive[k]);
            const Vector turned = hn::MulSub(cosine, turn_cosine, hn::Mul(sine, turn_sine));
            sine = hn::MulAdd(sine, turn_cosine, hn::Mul(cosine, turn_sine));
            cosine = turned;
            number = hn::Add(number, hn::Set(d, group));
        }
    }
}

/// Turns the old state through a tick, and adds what Goertzel's recurrence has gathered.
HWY_INLINE void finish_tick(Resonators& bank, int k, Vector last, Vector before) {
    const Vector cosine = hn::Load(d, &bank.cosine[k]);
    const Vector sine = hn::Load(d, &bank.sine[k]);
    const Vector drive = hn::Load(d, &bank.drive[k]);
    Vector real = hn::Mul(drive, hn::MulSub(cosine, last, before));
    Vector imaginary = hn::Mul(drive, hn::Mul(sine, last));

    // e^(jω · 16) by four squarings.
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

template <int batch>
HWY_INLINE void excite_batch(Resonators& bank, int first, const Tick& input) {
    // Goertzel's recurrence gives Σ input[n] · e^(jω(16 − n)) with real arithmetic.
    Vector twice_cosine[batch];
    Vector last[batch];
    Vector before[batch];
#pragma GCC unroll 4
    for (int v = 0; v < batch; ++v) {
        const Vector cosine = hn::Load(d, &bank.cosine[first + v * lanes]);
        twice_cosine[v] = hn::Add(cosine, cosine);
        last[v] = hn::Set(d, input[0]);
        before[v] = hn::Zero(d);
    }
#pragma GCC unroll 16
    for (int n = 1; n < tick_frames; ++n) {
        const Vector sample = hn::Set(d, input[n]);
#pragma GCC unroll 4
        for (int v = 0; v < batch; ++v) {
            const Vector next = hn::MulAdd(twice_cosine[v], last[v], hn::Sub(sample, before[v]));
            before[v] = last[v];
            last[v] = next;
        }
    }
#pragma GCC unroll 4
    for (int v = 0; v < batch; ++v) finish_tick(bank, first + v * lanes, last[v], before[v]);
}

void damp(Resonators& bank, std::span<const float> kept) {
    for (int k = bank.first; k < bank.count; k += lanes) {
        const Vector share = hn::LoadU(d, &kept[k]);
        hn::Store(hn::Mul(share, hn::Load(d, &bank.real[k])), d, &bank.real[k]);
        hn::Store(hn::Mul(share, hn::Load(d, &bank.imaginary[k])), d, &bank.imaginary[k]);
    }
}

void excite(Resonators& bank, const Tick& input) {
    int k = bank.first;
    for (; k + (widest_batch - 1) * lanes < bank.count; k += widest_batch * lanes)
        excite_batch<widest_batch>(bank, k, input);
    for (; k < bank.count; k += lanes) excite_batch<1>(bank, k, input);
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(sum_weighted);
HWY_EXPORT(set_angles);
HWY_EXPORT(set_harmonics);
HWY_EXPORT(damp);
HWY_EXPORT(excite);

Tick ringing_of(const Resonators& bank, std::span<const float> weights) noexcept {
    return TEASEL_KERNEL(sum_weighted)(bank, weights, bank.real.data(), bank.imaginary.data());
}

Tick response_of(const Resonators& bank, std::span<const float> weights) noexcept {
    Tick response = TEASEL_KERNEL(sum_weighted)(bank, weights, bank.drive.data(), nullptr);
    response[0] /= 2;
    return response;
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
    TEASEL_KERNEL(set_angles)(bank, angles);
}

void set_harmonics(Resonators& bank, float step, float drive) noexcept {
    TEASEL_KERNEL(set_harmonics)(bank, step, drive);
}

void damp(Resonators& bank, std::span<const float> kept) noexcept {
    TEASEL_KERNEL(damp)(bank, kept);
}

void excite(Resonators& bank, const Tick& input) noexcept {
    TEASEL_KERNEL(excite)(bank, input);
}

}  // namespace teasel::dsp
#endif
