#include "dsp/sinc.h"

#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

constexpr int origin = 200;

// Both signs, whole numbers, and a fraction that rounds up to 1.
std::vector<double> read_positions() {
    std::vector<double> positions{0, -3, 7, -1e-20};
    for (int i = -150; i < 150; ++i) positions.push_back(i * 1.0137);
    return positions;
}

TEST_CASE("the sinc reads a sinusoid between its samples to 80 dB, across its band") {
    const std::vector<double> positions = read_positions();
    for (const auto& [taps, band] : {std::pair{16, 0.3}, {32, 0.41}}) {
        const SincInterpolator sinc(taps);
        for (const double share : {0.02, 0.3, 0.7, 1.0}) {
            INFO(taps, " taps at ", share * band, " of the rate");
            const double step = 2 * std::numbers::pi * share * band;
            Signal signal;
            for (int n = -origin; n < origin; ++n)
                signal.push_back(static_cast<float>(std::cos(step * n)));
            Signal wanted;
            for (const double at : positions)
                wanted.push_back(static_cast<float>(std::cos(step * at)));
            Signal out(positions.size());
            sinc.read(&signal[origin], positions, out);
            CHECK(error_db(out, wanted) < -80);
        }
    }
}

TEST_CASE("eight weights read a sinusoid to 60 dB, up to a fifth of the rate") {
    const SincInterpolator sinc(8);
    for (const double frequency : {0.01, 0.1, 0.2}) {
        for (const double fraction : {0.1, 0.3, 0.5, 0.8}) {
            INFO(frequency, " of the rate, at ", fraction);
            SincInterpolator::Taps storage;
            std::complex<double> gain;
            for (double time = 1 - sinc.reach() - fraction;
                 const double weight : sinc.weights(fraction, storage))
                gain += weight * std::polar(1.0, 2 * std::numbers::pi * frequency * time++);
            CHECK(20 * std::log10(std::abs(gain - 1.0)) < -60);
        }
    }
}

TEST_CASE("the sinc's reads match a plain sum of its weights on every target") {
    const std::vector<double> positions = read_positions();
    const Signal signal = white_noise(2 * origin, 1);
    for (const int taps : {16, 32}) {
        CAPTURE(taps);
        const SincInterpolator sinc(taps);
        Signal wanted;
        for (const double at : positions) {
            SincInterpolator::Taps storage;
            int index = origin + static_cast<int>(std::floor(at)) - sinc.reach() + 1;
            double sum = 0;
            for (const double weight : sinc.weights(at - std::floor(at), storage)) {
                sum += weight * signal[index++];
            }
            wanted.push_back(static_cast<float>(sum));
        }
        on_every_simd_target([&] {
            Signal out(positions.size());
            sinc.read(&signal[origin], positions, out);
            CHECK(error_db(out, wanted) < -120);
        });
    }
}

}  // namespace
}  // namespace teasel::dsp
