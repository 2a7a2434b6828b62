#include "dsp/peaks/minimum_phase.h"

#include <algorithm>
#include <complex>
#include <cstddef>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

using std::numbers::pi;

/// e^(2πj · `turns`), within 0.005%, in a form that runs on vectors.
std::complex<float> phasor(float turns) noexcept {
    constexpr float rounder = 0x1.8p23F;  // A sum with it has no bits for a fraction.
    const float x = turns - ((turns + rounder) - rounder);
    const float xx = x * x;
    return {0.999959F + xx * (-19.730936F + xx * (64.67129F + xx * (-82.38968F + xx * 45.618485F))),
            x * (6.283054F +
                 xx * (-41.331116F + xx * (81.365376F + xx * (-74.470229F + xx * 32.767405F))))};
}

}  // namespace

MinimumPhase::MinimumPhase(int frames)
    : dft_(frames),
      pair_fft_(frames / 4),
      hilbert_(frames / 4),
      taper_(frames / 2),
      cut_(taper_),
      turns_(frames / 4),
      cepstrum_(turns_),
      response_(frames / 2),
      taps_(taper_) {
    const int pairs = frames / 4;
    // A quarter turn of each quefrency, and a shift by one bin. It takes dB of cut to turns.
    const auto hilbert = [&](int n) {
        const double scale = n == 0 ? 0 : std::numbers::ln10 / 20 / (2 * pi) / pairs;
        return std::polar(scale, -pi / 2 - 2 * pi * n / frames);
    };
    for (int n = 0; n < pairs; ++n) {
        const std::complex<double> half_gap = (hilbert(n) - hilbert(n + pairs)) / 2.0;
        hilbert_.set(n, hilbert(n) - half_gap * (1 + std::sin(pi * n / pairs)),
                     half_gap * std::complex<double>(0, std::cos(pi * n / pairs)));
    }

    // Taps that stopped short would put ripples between the notches.
    for (std::size_t n = 0; n < taper_.size(); ++n) {
        const float left = 1 - static_cast<float>(n) / static_cast<float>(taper_.size());
        taper_[n] = eased(std::min(1.0F, 2 * left));
    }
}

// In its own order a spectrum goes once round the circle, by every second bin. Backwards it is the
// bins between those, and a circular convolution of them gives the phases.
void MinimumPhase::find_phase() noexcept {
    vectorised([cuts = std::span(cut_), backwards = as_floats(turns_)] {
        for (std::size_t k = 0; k < cuts.size(); ++k) backwards[k] = cuts[cuts.size() - 1 - k];
    });
    pair_fft_.forward(turns_, cepstrum_);
    hilbert_.apply(cepstrum_);
    pair_fft_.inverse(cepstrum_, turns_);
}

std::span<const float> MinimumPhase::taps_for(std::span<const float> cut) noexcept {
    to_spectrum_order(cut, cut_);
    find_phase();
    vectorised([cuts = std::span(cut_), turns = as_floats(turns_), parts = as_floats(response_)] {
        for (std::size_t k = 0; k < cuts.size(); ++k) {
            const std::complex<float> direction = phasor(turns[k]);
            const float gain = amplitude_of(-cuts[k]);
            parts[2 * k] = gain * direction.real();
            parts[2 * k + 1] = gain * direction.imag();
        }
    });
    dft_.inverse(response_, taps_, {});
    vectorised([taps = std::span(taps_), taper = taper_.data()] {
        for (std::size_t n = 0; n < taps.size(); ++n) taps[n] *= taper[n];
    });
    return taps_;
}

}  // namespace teasel::dsp
