#include "dsp/odd_dft.h"

#include <doctest/doctest.h>

#include <complex>
#include <numbers>

#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

constexpr int frames = 256;

/// In bins that lie `offset` above the usual ones.
Signal plain_power(const Signal& samples, const Signal& window, double offset) {
    Signal power;
    for (int k = 0; k < frames / 2; ++k) {
        const double step = -2 * std::numbers::pi * (k + offset) / frames;
        std::complex<double> sum;
        for (int n = 0; n < std::ssize(window); ++n)
            sum += std::polar(1.0, step * n) * (double{window[n]} * samples[n]);
        power.push_back(static_cast<float>(std::norm(sum)));
    }
    return power;
}

TEST_CASE("a power FFT agrees with a plain transform, under a window of any length") {
    const Signal samples = white_noise(frames, 1);
    for (const int length : {100, frames / 2, 201, frames}) {
        CAPTURE(length);
        const Signal window = white_noise(length, 1, 2);
        on_every_simd_target([&] {
            Signal usual(frames / 2);
            PowerFft(frames).add(samples.data(), window, usual);
            CHECK(error_db(usual, plain_power(samples, window, 0)) < -120);
        });
    }
}

TEST_CASE("an odd DFT gives the power half way between a plain transform's bins") {
    const Signal samples = white_noise(frames, 1);
    const Signal window = white_noise(frames, 1, 2);
    on_every_simd_target([&] {
        OddDft dft(frames);
        Spectrum spectrum(dft.bins());
        Signal odd(dft.bins());
        dft.forward(samples.data(), window, spectrum);
        dft.add_power(spectrum, odd);
        CHECK(error_db(odd, plain_power(samples, window, 0.5)) < -120);
    });
}

TEST_CASE("a mask on an odd DFT removes its own bin, and the rest comes back") {
    const auto sine = [](int bin) { return harmonic_tone(frames, 1, bin + 0.5, 1); };
    for (const int masked : {6, 7}) {
        CAPTURE(masked);
        const Signal kept = sine(13 - masked);
        Signal mask(frames / 2, 1);
        mask[masked] = 0;
        Signal ordered(mask.size());
        to_spectrum_order(mask, ordered);

        OddDft dft(frames);
        Spectrum spectrum(dft.bins());
        dft.forward(mixed(kept, sine(masked)), spectrum);
        for (int k = 0; k < dft.bins(); ++k) spectrum[k] *= ordered[k];
        Signal back(frames);
        dft.inverse(spectrum, std::span(back).first(frames / 2), std::span(back).last(frames / 2));
        CHECK(error_db(back, kept) < -120);
    }
}

}  // namespace
}  // namespace teasel::dsp
