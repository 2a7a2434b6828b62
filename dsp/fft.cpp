#include "dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <new>
#include <numbers>

namespace teasel::dsp {
namespace {

// Only FFTW's execution is thread-safe, and every engine in a process shares its planner.
std::mutex planner;

template <typename Value>
Value* allocate(std::size_t count) {
    const std::scoped_lock lock(planner);
    void* buffer = fftw_malloc(count * sizeof(Value));
    if (buffer == nullptr) throw std::bad_alloc();
    return static_cast<Value*>(buffer);
}

}  // namespace

std::size_t quick_size(std::size_t size) noexcept {
    for (size = std::max<std::size_t>(size, 1);; ++size) {
        std::size_t rest = size;
        for (const std::size_t prime : {2, 3, 5, 7}) {
            while (rest % prime == 0) rest /= prime;
        }
        if (rest == 1) return size;
    }
}

RealFft::RealFft(std::size_t size)
    : size_(size),
      samples_(allocate<double>(size)),
      bins_(allocate<std::complex<double>>(size / 2 + 1)) {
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

Dct::Dct(std::size_t size, Type type) : type_(type), buffer_(allocate<double>(size + 1)) {
    if (size == 0) return;
    const fftw_r2r_kind kind = type == Type::ii    ? FFTW_REDFT10
                               : type == Type::iii ? FFTW_REDFT01
                                                   : FFTW_REDFT11;
    const std::scoped_lock lock(planner);
    plan_.reset(fftw_plan_r2r_1d(static_cast<int>(size), buffer_.get(), buffer_.get(), kind,
                                 FFTW_ESTIMATE));
}

void Dct::transform(std::span<double> values) {
    if (values.empty()) return;
    const std::span buffer(buffer_.get(), values.size());
    std::ranges::copy(values, buffer.begin());
    if (type_ == Type::iii) buffer[0] *= std::numbers::sqrt2;
    fftw_execute(plan_.get());
    if (type_ == Type::ii) buffer[0] /= std::numbers::sqrt2;
    const double scale = 1 / std::sqrt(2 * static_cast<double>(values.size()));
    std::ranges::transform(buffer, values.begin(), [scale](double value) { return scale * value; });
}

void fftw::FreeBuffer::operator()(void* buffer) const noexcept {
    const std::scoped_lock lock(planner);
    fftw_free(buffer);
}

void fftw::DestroyPlan::operator()(fftw_plan_s* plan) const noexcept {
    const std::scoped_lock lock(planner);
    fftw_destroy_plan(plan);
}

}  // namespace teasel::dsp
