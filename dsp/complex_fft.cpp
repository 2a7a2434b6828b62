#include "dsp/complex_fft.h"

#include <fftw3.h>

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <numbers>

#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

// Only FFTW's execution is thread-safe. Each precision has one planner for the whole process.
std::mutex float_planner;

fftwf_complex* for_fftw(const Spectrum& values) noexcept {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): FFTW leaves its input as it is
    return reinterpret_cast<fftwf_complex*>(const_cast<std::complex<float>*>(values.data()));
}

}  // namespace

ComplexFft::ComplexFft(int size) {
    const Spectrum from(size);
    const Spectrum to(size);
    // A measured plan differs from run to run, and its rounding with it.
    const auto plan = [&](int sign) {
        const std::scoped_lock lock(float_planner);
        return fftwf_plan_dft_1d(size, for_fftw(from), for_fftw(to), sign, FFTW_ESTIMATE);
    };
    forward_.reset(plan(FFTW_FORWARD));
    inverse_.reset(plan(FFTW_BACKWARD));
}

void ComplexFft::forward(const Spectrum& from, Spectrum& to) const noexcept {
    fftwf_execute_dft(forward_.get(), for_fftw(from), for_fftw(to));
}

void ComplexFft::inverse(const Spectrum& from, Spectrum& to) const noexcept {
    fftwf_execute_dft(inverse_.get(), for_fftw(from), for_fftw(to));
}

void ComplexFft::DestroyPlan::operator()(fftwf_plan_s* plan) const noexcept {
    const std::scoped_lock lock(float_planner);
    fftwf_destroy_plan(plan);
}

// Read backwards, the floats of a term are its conjugate times j.
void MirrorMix::set(int n, std::complex<double> own, std::complex<double> other) noexcept {
    own_[n] = own;
    other_[n] = other * std::complex<double>(0, -1);
}

void MirrorMix::apply(Spectrum& terms) noexcept {
    mirrored_[0] = {terms[0].imag(), terms[0].real()};
    vectorised([count = 2 * terms.size(), from = as_floats(terms), to = as_floats(mirrored_)] {
        for (std::size_t n = 2; n < count; ++n) to[n] = from[count + 1 - n];
    });
    vectorised([all = std::span(terms), mirrored = mirrored_.data(), own = own_.data(),
                other = other_.data()] {
        for (std::size_t n = 0; n < all.size(); ++n)
            all[n] = own[n] * all[n] + other[n] * mirrored[n];
    });
}

PowerFft::PowerFft(int frames)
    : fft_(frames / 2), unpair_(frames / 2), pairs_(frames / 2), spectrum_(frames / 2) {
    for (int k = 0; k < bins(); ++k) {
        const auto turn = std::polar(0.5, std::numbers::pi * (0.5 - 2.0 * k / frames));
        unpair_.set(k, 0.5 - turn, 0.5 + turn);
    }
}

void PowerFft::add(const float* samples, std::span<const float> window,
                   std::span<float> power) noexcept {
    float* const frame = as_floats(pairs_);
    vectorised([=] {
        for (std::size_t n = 0; n < window.size(); ++n) frame[n] = window[n] * samples[n];
    });
    std::fill(frame + window.size(), frame + 2 * pairs_.size(), 0.0F);
    fft_.forward(pairs_, spectrum_);
    unpair_.apply(spectrum_);
    vectorised([power, parts = as_floats(spectrum_)] {
        for (std::size_t k = 0; k < power.size(); ++k)
            power[k] += parts[2 * k] * parts[2 * k] + parts[2 * k + 1] * parts[2 * k + 1];
    });
}

}  // namespace teasel::dsp
