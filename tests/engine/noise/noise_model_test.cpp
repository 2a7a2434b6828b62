#include "engine/noise/noise_model.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <thread>

#include "tests/engine/noise/noise_rig.h"

namespace teasel {
namespace {

using test::band_db;
using test::between;
using test::dark_noise;
using test::level_db;
using test::modelled;
using test::play;
using test::rate;
using test::Signal;

constexpr double two_pi = 2 * std::numbers::pi;

// Over the third octaves from 200 Hz, once the model has settled.
double spectrum_error_db(const Signal& real, const Signal& model, double sample_rate = rate) {
    const double third = std::cbrt(2.0);
    const auto bands = static_cast<int>(3 * std::log2(std::min(16000.0, sample_rate / 2) / 200));
    double sum = 0;
    for (int band = 0; band < bands; ++band) {
        const double hz = 200 * std::pow(third, band);
        const auto level = [&](const Signal& signal) {
            return band_db(between(signal, sample_rate, 0.5, 99), sample_rate, hz, hz * third);
        };
        sum += std::pow(level(model) - level(real), 2);
    }
    return std::sqrt(sum / bands);
}

TEST_CASE("modelled noise follows a spectrum that falls by 80 dB, at any rate") {
    for (const double sample_rate : {8000, 44100, 192000}) {
        CAPTURE(sample_rate);
        const Signal real = dark_noise(2.5, sample_rate);
        CHECK(spectrum_error_db(real, modelled(real, {}, sample_rate), sample_rate) < 1.5);
    }
}

TEST_CASE("modelled noise keeps the comb's notches") {
    constexpr std::size_t period = 100;
    const Signal noise = dark_noise(2.5);
    const Signal real = test::mixed(noise, std::span(noise).subspan(period), -1);
    const Signal model = modelled(real);
    CHECK(band_db(model, rate, 930, 990) < band_db(model, rate, 1170, 1230) - 3);
    CHECK(spectrum_error_db(real, model) < 1.5);
}

TEST_CASE("modelled noise follows the envelope, and is new noise") {
    Signal real = test::white_noise(96000, 0.1);
    for (double n = 0; float& x : real) x *= std::pow(10.0, 0.5 * std::sin(two_pi * n++ / rate));
    const Signal model = modelled(real);

    for (int frame = 1; frame < 40; ++frame) {
        const auto level = [frame](const Signal& signal) {
            return level_db(between(signal, rate, frame * 0.05, (frame + 1) * 0.05));
        };
        CHECK(std::abs(level(model) - level(real)) < 1.2);
    }
    // Unrelated sounds add in power.
    CHECK(std::abs(level_db(test::mixed(model, real)) - level_db(real) - 3) < 0.2);
}

TEST_CASE("modelled noise is causal, and the same however it is cut and after a reset") {
    Signal real = dark_noise(0.51);
    const Signal whole = modelled(real);
    NoiseModel model(rate, 1);
    for (const std::size_t longest_run : {1, 5, 16}) {
        CHECK(play(model, real, {.longest_run = longest_run}) == whole);
        play(model, test::white_noise(1001, 1), {.control = false});
        model.reset();
    }

    constexpr std::ptrdiff_t change = 10007;
    std::fill(real.begin() + change, real.end(), 1.0F);
    CHECK(std::equal(whole.begin(), whole.begin() + change, modelled(real).begin()));
}

TEST_CASE("swapping designs puts no click into a quiet treble") {
    const Signal real = dark_noise(2);
    NoiseModel model(rate, 1);
    const Signal output = play(model, real);
    CHECK(model.designs_swapped() > 20);

    const auto treble_peak = [](Signal signal) {
        for (int pass = 0; pass < 4; ++pass) {
            signal = test::mixed(signal, std::span(signal).subspan(1), -1);
        }
        return test::peak(between(signal, rate, 0.5, 2));
    };
    CHECK(20 * std::log10(treble_peak(output) / treble_peak(real)) < 6);
}

TEST_CASE("with the control step stalled the noise goes on, and is fitted again afterwards") {
    const Signal dark = dark_noise(2.56);
    NoiseModel model(rate, 1);
    CHECK(std::abs(level_db(play(model, dark, {.control = false})) - level_db(dark)) < 0.5);
    CHECK(model.designs_swapped() == 0);

    play(model, dark);
    CHECK(spectrum_error_db(dark, play(model, dark, {.control = false})) < 3);

    const Signal white = test::white_noise(dark.size(), 0.1);
    CHECK(spectrum_error_db(white, play(model, white)) < 1.5);
}

TEST_CASE("the noise model runs beside a control thread") {
    const Signal real = dark_noise(0.32);
    NoiseModel model(rate, 1);
    const std::jthread control([&model](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            model.control();
            std::this_thread::yield();
        }
    });
    for (int round = 0; model.designs_swapped() < 50; ++round) {
        if (round % 4 == 0) model.reset();
        REQUIRE(std::abs(level_db(play(model, real, {.control = false})) - level_db(real)) < 2);
        std::this_thread::yield();
    }
}

TEST_CASE("DC, sines and a full-scale square leave the noise model stable and at their level") {
    for (const double sample_rate : {8000, 48000, 192000}) {
        for (const double hz : {0.0, 30.0, 1000.0, sample_rate / 2}) {
            for (const double drive : {1.0, 1e9}) {
                Signal real(static_cast<std::size_t>(2 * sample_rate));
                for (double n = 0; float& x : real) {
                    x = std::clamp(drive * std::cos(two_pi * hz * n++ / sample_rate), -1.0, 1.0);
                }
                const Signal model = modelled(real, {}, sample_rate);
                INFO(hz, " Hz at ", sample_rate, ", driven by ", drive);
                CHECK(level_db(model) - level_db(real) < 0.5);
                CHECK(level_db(model) - level_db(real) > -1);
                CHECK(test::peak(model) < 6);
            }
        }
    }
}

TEST_CASE("silence is modelled as silence, before a sound and after it") {
    Signal real(96000);
    std::ranges::copy(dark_noise(0.5), real.begin() + 24000);
    const Signal model = modelled(real);
    CHECK(test::peak(between(model, rate, 0, 0.5)) == 0);
    CHECK(level_db(between(model, rate, 1.05, 1.1)) < level_db(between(real, rate, 0.5, 1)) - 40);
    CHECK(test::peak(between(model, rate, 1.5, 2)) == 0);
}

TEST_CASE("samples that are huge or not numbers leave no trace in the modelled noise") {
    const Signal clean = dark_noise(2.5);
    Signal real = clean;
    real[5000] = std::numeric_limits<float>::quiet_NaN();
    real[9000] = std::numeric_limits<float>::infinity();
    real[13000] = 1e30F;
    const Signal model = modelled(real);
    CHECK(std::abs(level_db(model) - level_db(clean)) < 0.5);
    CHECK(spectrum_error_db(clean, model) < 1.5);
}

}  // namespace
}  // namespace teasel
