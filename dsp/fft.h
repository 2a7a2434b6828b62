// FFTW's real transforms, with their buffers and plans owned.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>

struct fftw_plan_s;

namespace teasel::dsp {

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
    struct FreeBuffer {
        void operator()(void* buffer) const noexcept;
    };
    struct DestroyPlan {
        void operator()(fftw_plan_s* plan) const noexcept;
    };

    std::size_t size_;
    std::unique_ptr<double, FreeBuffer> samples_;
    std::unique_ptr<std::complex<double>, FreeBuffer> bins_;
    std::unique_ptr<fftw_plan_s, DestroyPlan> forward_;
    std::unique_ptr<fftw_plan_s, DestroyPlan> inverse_;
};

}  // namespace teasel::dsp
