#include "dsp/odd_dft.h"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "dsp/simd/vectorised.h"

namespace teasel::dsp {

OddDft::OddDft(int frames)
    : fft_(frames / 2),
      cosine_(frames / 2),
      sine_(frames / 2),
      frame_(frames),
      folded_(frames / 2) {
    for (int n = 0; n < bins(); ++n) {
        cosine_[n] = static_cast<float>(std::cos(std::numbers::pi * n / frames));
        sine_[n] = static_cast<float>(std::sin(std::numbers::pi * n / frames));
    }
}

// The frame is folded to (first half − j · second half) · e^(−jπn / frames).
void OddDft::forward(std::span<const float> samples, Spectrum& spectrum) noexcept {
    vectorised([samples, half = cosine_.size(), cosine = cosine_.data(), sine = sine_.data(),
                folded = as_floats(folded_)] {
        const auto fold = [&](std::size_t n, float first, float second) {
            folded[2 * n] = first * cosine[n] - second * sine[n];
            folded[2 * n + 1] = -first * sine[n] - second * cosine[n];
        };
        if (samples.size() == half) {
            for (std::size_t n = 0; n < half; ++n) fold(n, samples[n], 0);
        } else {
            for (std::size_t n = 0; n < half; ++n) fold(n, samples[n], samples[half + n]);
        }
    });
    fft_.forward(folded_, spectrum);
}

void OddDft::inverse(const Spectrum& spectrum, std::span<float> first,
                     std::span<float> second) noexcept {
    fft_.inverse(spectrum, folded_);
    vectorised([first, second, scale = 1 / static_cast<float>(bins()), cosine = cosine_.data(),
                sine = sine_.data(), folded = as_floats(folded_)] {
        for (std::size_t n = 0; n < first.size(); ++n)
            first[n] = scale * (folded[2 * n] * cosine[n] - folded[2 * n + 1] * sine[n]);
        for (std::size_t n = 0; n < second.size(); ++n)
            second[n] = -scale * (folded[2 * n] * sine[n] + folded[2 * n + 1] * cosine[n]);
    });
}

void OddDft::forward(const float* samples, std::span<const float> window,
                     Spectrum& spectrum) noexcept {
    vectorised([samples, window, frame = frame_.data()] {
        for (std::size_t n = 0; n < window.size(); ++n) frame[n] = window[n] * samples[n];
    });
    forward(frame_, spectrum);
}

void OddDft::add_power(const Spectrum& spectrum, std::span<float> power) noexcept {
    vectorised([power, count = spectrum.size(), parts = as_floats(spectrum), own = frame_.data()] {
        for (std::size_t k = 0; k < count; ++k)
            own[k] = parts[2 * k] * parts[2 * k] + parts[2 * k + 1] * parts[2 * k + 1];
        for (std::size_t k = 0; k < power.size() / 2; ++k) {
            power[2 * k] += own[k];
            power[2 * k + 1] += own[count - 1 - k];
        }
    });
}

void to_spectrum_order(std::span<const float> values, std::span<float> ordered) noexcept {
    vectorised([=] {
        for (std::size_t k = 0; k < values.size() / 2; ++k) {
            ordered[k] = values[2 * k];
            ordered[values.size() - 1 - k] = values[2 * k + 1];
        }
    });
}

}  // namespace teasel::dsp
