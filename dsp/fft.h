// FFTW's real transforms, with their buffers and plans owned.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

struct fftw_plan_s;

namespace teasel::dsp {

namespace fftw {

struct FreeBuffer {
    void operator()(void* buffer) const noexcept;
};
struct DestroyPlan {
    void operator()(fftw_plan_s* plan) const noexcept;
};

template <typename Value>
using Buffer = std::unique_ptr<Value, FreeBuffer>;
using Plan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

}  // namespace fftw

/// The least size from `size` up that has no prime factor above 7, which FFTW is quick at.
std::size_t quick_size(std::size_t size) noexcept;

/// Any thread may make or destroy one. At a power-of-two size the transforms do not allocate.
class RealFft {
public:
    explicit RealFft(std::size_t size);

    [[nodiscard]] std::span<double> samples() noexcept { return {samples_.get(), size_}; }
    /// From 0 Hz to Nyquist.
    [[nodiscard]] std::span<std::complex<double>> bins() noexcept {
        return {bins_.get(), size_ / 2 + 1};
    }

    /// From `samples` to `bins`.
    void forward() noexcept;
    /// From `bins`, which it overwrites, to `samples`. A round trip multiplies by the size.
    void inverse() noexcept;

private:
    std::size_t size_;
    fftw::Buffer<double> samples_;
    fftw::Buffer<std::complex<double>> bins_;
    fftw::Plan forward_;
    fftw::Plan inverse_;
};

/// An orthonormal cosine transform of any size. It allocates as it runs: not for the audio step.
class Dct {
public:
    /// II and III are each other's inverse, and IV is its own.
    enum class Type : std::uint8_t { ii, iii, iv };

    Dct(std::size_t size, Type type);

    /// In place.
    void transform(std::span<double> values);

private:
    Type type_;
    fftw::Buffer<double> buffer_;
    fftw::Plan plan_;
};

}  // namespace teasel::dsp
