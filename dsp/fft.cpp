#include "dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>

namespace teasel::dsp {
namespace {

// Only FFTW's execution is thread-safe, and every engine in a process shares its planner.
std::mutex planner;

}  // namespace

RealFft::RealFft(std::size_t size)
    : size_(size),
      samples_(fftw_alloc_real(size)),
      bins_(reinterpret_cast<std::complex<double>*>(fftw_alloc_complex(size / 2 + 1))) {
    if (!samples_ || !bins_) throw std::bad_alloc();
    std::ranges::fill(samples(), 0);
    std::ranges::fill(bins(), 0);

    // A measured plan differs from run to run, and its rounding with it.
    const auto length = static_cast<int>(size);
    auto* const spectrum = reinterpret_cast<fftw_complex*>(bins_.get());
    const std::scoped_lock lock(planner);
    forward_.reset(fftw_plan_dft_r2c_1d(length, samples_.get(), spectrum, FFTW_ESTIMATE));
    inverse_.reset(fftw_plan_dft_c2r_1d(length, spectrum, samples_.get(), FFTW_ESTIMATE));
}

void RealFft::forward() noexcept {
    fftw_execute(forward_.get());
}

void RealFft::inverse() noexcept {
    fftw_execute(inverse_.get());
}

void RealFft::FreeBuffer::operator()(void* buffer) const noexcept {
    fftw_free(buffer);
}

void RealFft::DestroyPlan::operator()(fftw_plan_s* plan) const noexcept {
    const std::scoped_lock lock(planner);
    fftw_destroy_plan(plan);
}

}  // namespace teasel::dsp
