// FFTW's complex transform in single precision, for the work that goes on while the player plays.
// It runs wholly on vectors, as FFTW's real transforms do not.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

#include "dsp/simd/aligned_vector.h"

struct fftwf_plan_s;

namespace teasel::dsp {

using Spectrum = std::vector<std::complex<float>, CacheLineAllocator<std::complex<float>>>;

/// The real part of each value, and then its imaginary part. Loops over these run on vectors.
inline float* as_floats(Spectrum& values) noexcept {
    return reinterpret_cast<float*>(values.data());
}
inline const float* as_floats(const Spectrum& values) noexcept {
    return reinterpret_cast<const float*>(values.data());
}

/// Any thread may make or destroy one. At a power-of-two size the transforms do not allocate.
class ComplexFft {
public:
    explicit ComplexFft(int size);

    // `from` and `to` are two `Spectrum`s of that size. A round trip multiplies by it.
    void forward(const Spectrum& from, Spectrum& to) const noexcept;
    void inverse(const Spectrum& from, Spectrum& to) const noexcept;

private:
    struct DestroyPlan {
        void operator()(fftwf_plan_s* plan) const noexcept;
    };

    std::unique_ptr<fftwf_plan_s, DestroyPlan> forward_;
    std::unique_ptr<fftwf_plan_s, DestroyPlan> inverse_;
};

/// Real values can go through a complex transform in pairs. Each term must then be mixed with its
/// mirror image, to sort them out.
class MirrorMix {
public:
    explicit MirrorMix(int size) : own_(size), other_(size), mirrored_(size) {}

    /// Term `n` is to become `own` times itself, plus `other` times the conjugate of term −`n`.
    void set(int n, std::complex<double> own, std::complex<double> other) noexcept;
    void apply(Spectrum& terms) noexcept;

private:
    Spectrum own_;
    Spectrum other_;
    Spectrum mirrored_;
};

/// The power in the usual bins of a real signal, from 0 Hz up to, but not including, Nyquist.
class PowerFft {
public:
    /// `frames` is a power of two.
    explicit PowerFft(int frames);

    [[nodiscard]] int bins() const noexcept { return static_cast<int>(pairs_.size()); }
    /// Adds that of `samples` under `window`, which may be shorter than the frame.
    void add(const float* samples, std::span<const float> window, std::span<float> power) noexcept;

private:
    ComplexFft fft_;
    MirrorMix unpair_;
    Spectrum pairs_;
    Spectrum spectrum_;
};

}  // namespace teasel::dsp
