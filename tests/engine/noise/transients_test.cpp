// Modelled noise keeps the timing of the real noise, and its place between the speakers.
#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include "tests/engine/noise/noise_rig.h"

namespace teasel::test {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

double product(std::span<const float> a, std::span<const float> b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double correlation(std::span<const float> a, std::span<const float> b) {
    return product(a, b) / std::sqrt(product(a, a) * product(b, b));
}

double centre_ms(std::span<const float> signal) {
    double moment = 0;
    for (double n = 0; const float x : signal) moment += n++ * x * x;
    return 1000 * moment / product(signal, signal) / rate;
}

// The swing of the power at `hz`, as a share of its mean.
std::complex<double> pulse(std::span<const float> signal, double hz) {
    std::complex<double> sum;
    for (double n = 0; const float x : signal)
        sum += std::polar<double>(x * x, -two_pi * hz * n++ / rate);
    return 2.0 * sum / product(signal, signal);
}

TEST_CASE("a 5 ms burst comes back in its place and at its level, as new noise") {
    constexpr unsigned seeds = 20;
    for (const float adaptive : {0.0F, 1.0F}) {
        for (const bool dark : {false, true}) {
            double late_ms = 0;
            double gain_db = 0;
            double likeness = 0;
            for (unsigned seed = 1; seed <= seeds; ++seed) {
                const double start = 0.15 + 0.0021 * seed;
                const Signal hiss = white_noise(12000, 1, seed);
                const Signal burst = shaped(
                    white_noise(hiss.size(), 0.1, 100 + seed), rate,
                    [&](double time) { return time >= start && time < start + 0.005 ? 1 : 0; });
                const Signal real =
                    mixed(burst, at_level(dark ? resonated(hiss, rate, 800, 600) : hiss, -50));
                const Signal model = modelled(real, {.adaptive = adaptive});
                const auto near = [&](const Signal& signal) {
                    return between(signal, rate, start - 0.02, start + 0.04);
                };
                late_ms += (centre_ms(near(model)) - centre_ms(near(real))) / seeds;
                gain_db += (level_db(near(model)) - level_db(near(real))) / seeds;
                likeness += correlation(near(real).first(2000),
                                        near(model).subspan(NoiseModel::step, 2000)) /
                            seeds;
            }
            INFO("adaptive ", adaptive, ", dark ", dark);
            CHECK(std::abs(late_ms) < 1);
            CHECK(std::abs(gain_db) < 2);
            CHECK(std::abs(likeness) < 0.1);
        }
    }
}

TEST_CASE("modelled noise pulses with the period where the real noise does, and only there") {
    const Signal steady = resonated(white_noise(48000, 0.1), rate, 3000, 3000);
    for (const double hz : {110, 440}) {
        CAPTURE(hz);
        const Signal real = shaped(
            steady, rate, [hz](double time) { return 1 + 0.8 * std::cos(two_pi * hz * time); });
        const auto kept = pulse(modelled(real, {.period = rate / hz}), hz) / pulse(real, hz);
        CHECK(std::abs(kept) > 0.7);
        CHECK(std::abs(std::arg(kept)) / (two_pi * hz) < 0.0006);
        CHECK(std::abs(pulse(modelled(steady, {.period = rate / hz}), hz)) < 0.06);
    }
}

TEST_CASE("modelled noise keeps the width and the balance of stereo noise") {
    const Signal left = resonated(white_noise(48000, 0.1, 1), rate, 2000, 2000);
    const Signal other = resonated(white_noise(48000, 0.1, 2), rate, 2000, 2000);
    for (const float formant : {0.0F, 3.0F}) {
        for (const double alike : {-1.0, 0.0, 0.6, 1.0}) {
            INFO("correlation ", alike, ", formant ", formant);
            const Signal right = at_level(
                mixed(mixed(Signal(left.size()), left, alike), other, std::sqrt(1 - alike * alike)),
                level_db(left) - 6);
            NoiseModel model(rate, 2);
            const Channels output =
                play(model, Channels{left, right},
                     {.controls = [formant](double) { return NoiseControls{.formant = formant}; }});
            CHECK(std::abs(correlation(output[0], output[1]) - alike) < 0.1);
            CHECK(std::abs(level_db(output[0]) - level_db(output[1]) - 6) < 0.3);
        }
    }
}

}  // namespace
}  // namespace teasel::test
