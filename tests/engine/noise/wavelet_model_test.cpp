// The wavelet model gives new noise the sidebands of the real noise.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <vector>

#include "dsp/fft.h"
#include "dsp/sinc.h"
#include "tests/engine/noise/wavelet_rig.h"

namespace teasel::test::sidebands {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// Noise with a power density at each frequency.
Signal noise_with(const Curve& density, std::size_t frames = 1U << 17U, unsigned seed = 1) {
    dsp::RealFft fft(frames);
    std::ranges::copy(white_noise(frames, 1, seed), fft.samples().begin());
    fft.forward();
    for (double k = 0; auto& bin : fft.bins()) {
        bin *= std::sqrt(density(k++ * rate / static_cast<double>(frames)));
    }
    fft.inverse();
    return at_level({fft.samples().begin(), fft.samples().end()}, -30);
}

/// They fall as 1 / f. The upper one of an odd partial is 9 dB weaker, as is an even one's lower.
Curve sidebands_at(double pitch_hz) {
    return [pitch_hz](double at_hz) {
        const double partial = std::round(at_hz / pitch_hz);
        const double distance = at_hz / pitch_hz - partial;
        const bool weak = (distance > 0) == (std::fmod(partial, 2) == 1);
        if (partial == 0) return 0.0;
        return (weak ? 0.125 : 1) / std::max(std::abs(distance), 0.02) / (partial * partial);
    };
}

class Spectrum {
public:
    explicit Spectrum(std::span<const float> signal, double sample_rate = rate)
        : fft_(signal.size()), bins_per_hz_(static_cast<double>(signal.size()) / sample_rate) {
        const double step = std::numbers::pi / static_cast<double>(signal.size());
        for (std::size_t n = 0; n < signal.size(); ++n) {
            const double edge = std::min(1.0, 4 * std::sin(step * static_cast<double>(n)));
            fft_.samples()[n] = signal[n] * ease(edge);
        }
        fft_.forward();
    }

    /// The mean density.
    [[nodiscard]] double db(double from_hz, double to_hz) {
        const auto bin = [&](double at) {
            return fft_.bins().begin() + std::lround(at * bins_per_hz_);
        };
        const auto first = bin(std::min(from_hz, to_hz));
        const auto end = bin(std::max(from_hz, to_hz));
        const double sum = std::accumulate(
            first, end, 0.0, [](double total, auto value) { return total + std::norm(value); });
        return 10 * std::log10(sum / static_cast<double>(end - first));
    }

private:
    dsp::RealFft fft_;
    double bins_per_hz_;
};

std::span<const float> settled(const Signal& signal) {
    return std::span(signal).subspan(signal.size() / 8, signal.size() * 3 / 4);
}

/// Over four levels on each side of partials 1 to 20.
double subband_error_db(std::span<const float> real, std::span<const float> model,
                        double pitch_hz = hz) {
    Spectrum wanted(real);
    Spectrum found(model);
    double sum = 0;
    for (int partial = 1; partial <= 20; ++partial) {
        for (const double outer : {-0.5, -0.25, -0.125, -0.0625, 0.0625, 0.125, 0.25, 0.5}) {
            const double from = pitch_hz * (partial + outer / 2);
            const double to = pitch_hz * (partial + outer);
            sum += std::pow(found.db(from, to) - wanted.db(from, to), 2);
        }
    }
    return std::sqrt(sum / 160);
}

/// How far the noise just beside partials 2 to 9 is above that midway between them.
double peaks_db(std::span<const float> signal, double pitch_hz) {
    Spectrum spectrum(signal);
    double sum = 0;
    for (int k = 2; k < 10; ++k) {
        sum += spectrum.db(pitch_hz * (k - 0.03), pitch_hz * (k + 0.03)) -
               spectrum.db(pitch_hz * (k + 0.3), pitch_hz * (k + 0.7));
    }
    return sum / 8;
}

/// The greatest correlation of `a` with `b` delayed by `least_lag` or more.
double likeness(std::span<const float> a, std::span<const float> b, std::size_t least_lag = 0) {
    dsp::RealFft fft(2 * a.size());
    const auto transform = [&](std::span<const float> signal) {
        std::fill(std::ranges::copy(signal, fft.samples().begin()).out, fft.samples().end(), 0);
        fft.forward();
        return std::vector(fft.bins().begin(), fft.bins().end());
    };
    const auto first = transform(a);
    std::ranges::transform(first, transform(b), fft.bins().begin(),
                           [](auto x, auto y) { return x * std::conj(y); });
    fft.inverse();
    const auto size = static_cast<double>(a.size());
    return std::ranges::max(fft.samples().first(a.size()).subspan(least_lag)) /
           (2 * size * size * std::pow(10, (level_db(a) + level_db(b)) / 20));
}

/// `signal` at a place for each frame.
Signal read_at(Signal signal, const Curve& place) {
    constexpr std::size_t margin = 1024;
    std::vector<double> places(signal.size());
    for (double n = 0; double& at : places) at = place(n++);
    Signal moved(signal.size());
    signal.insert(signal.begin(), margin, 0);
    signal.insert(signal.end(), margin, 0);
    dsp::SincInterpolator(32).read(&signal[margin], places, moved);
    return moved;
}

TEST_CASE("the wavelet model keeps each partial's sidebands, which the autoregressive one misses") {
    for (const double pitch_hz : {220.0, hz, 880.0}) {
        CAPTURE(pitch_hz);
        const Signal real = noise_with(sidebands_at(pitch_hz));
        const auto error_with = [&](float model) {
            const Signal output = modelled(real, {.period = rate / pitch_hz, .wavelet = model});
            CHECK(likeness(settled(output), settled(real)) < 0.2);
            return subband_error_db(settled(real), settled(output), pitch_hz);
        };
        const double error = error_with(1);
        CHECK(error < (pitch_hz < hz ? 1.8 : 1.2));
        CHECK(error_with(0) > 1.5 * error);
    }
}

TEST_CASE("the wavelet model's sidebands move with a vibrato") {
    // 50 cents, which takes partial 20 more than halfway to the next.
    constexpr double swing = two_pi * 5.5 / rate;
    constexpr double depth = 0.029;
    const auto ahead = [](double n) { return depth / swing * std::sin(swing * n); };
    const Signal steady = noise_with(sidebands_at(hz));
    const Signal real = read_at(steady, [&](double n) { return n + ahead(n); });

    const auto error_told = [&](double told_depth) {
        NoiseModel model(rate, 1);
        const Signal output =
            play(model, real, {.controls = [=](double time) {
                     const double speed = 1 + told_depth * std::cos(swing * time * rate);
                     return NoiseControls{.period = rate / hz / speed, .wavelet = 1};
                 }});
        const Signal steadied =
            read_at(output, [&](double n) { return n - ahead(n - ahead(n - ahead(n))); });
        return subband_error_db(settled(steady), settled(steadied));
    };
    CHECK(error_told(depth) < 1.7);
    CHECK(error_told(0) > 4);
}

TEST_CASE("with no pitch the wavelet model follows a spectrum that falls by 80 dB, at any rate") {
    for (const double sample_rate : {8000, 44100, 192000}) {
        const Signal real = dark_noise(2, sample_rate);
        Spectrum wanted(settled(real), sample_rate);
        Spectrum found(settled(modelled(real, unpitched, sample_rate)), sample_rate);
        for (int low = 125; 2 * low <= std::min(16000.0, sample_rate / 2); low *= 2) {
            INFO(low, " Hz at ", sample_rate);
            CHECK(std::abs(found.db(low, 2 * low) - wanted.db(low, 2 * low)) < 1.5);
        }
    }
}

TEST_CASE("the wavelet model keeps an attack, follows the decay with new noise, and stops") {
    const Signal real = shaped(white_noise(48000, 0.1), rate, [](double time) {
        if (time < 0.3) return 0.01;
        return time < 0.8 ? std::exp(6 * (0.3 - time)) : 0;
    });
    const Signal model = modelled(real, wavelet);
    const Signal aligned(model.begin() + NoiseModel::step, model.end());
    const auto level = [](const Signal& signal, double from, double to) {
        return level_db(between(signal, rate, from, to));
    };

    CHECK(error_db(between(aligned, rate, 0.3, 0.32), between(real, rate, 0.3, 0.32)) < -20);
    CHECK(likeness(between(model, rate, 0.35, 0.8), between(real, rate, 0.35, 0.8)) < 0.06);
    for (int frame = 1; frame < 16; ++frame) {
        const double from = 0.05 * frame;
        CHECK(std::abs(level(aligned, from, from + 0.05) - level(real, from, from + 0.05)) < 1.2);
    }
    CHECK(level(model, 0.85, 0.9) < level(real, 0.75, 0.8) - 60);
    CHECK(peak(between(model, rate, 0.95, 1)) == 0);
}

TEST_CASE("the wavelet model's sidebands go to a new note, even with the control step stalled") {
    constexpr double new_hz = 587;
    const Signal first = noise_with(sidebands_at(hz), 1U << 15U);
    const Signal second = noise_with(sidebands_at(new_hz), 1U << 15U, 2);
    for (const bool control : {true, false}) {
        CAPTURE(control);
        NoiseModel model(rate, 1);
        play(model, first, with(wavelet));
        const Signal output =
            play(model, second, with({.period = rate / new_hz, .wavelet = 1}, control));
        const auto soon = [](const Signal& signal) { return between(signal, rate, 0.1, 0.4); };
        CHECK(std::abs(peaks_db(soon(output), new_hz) - peaks_db(soon(second), new_hz)) < 3);
        CHECK(std::abs(level_db(soon(output)) - level_db(soon(second))) < 1);
        CHECK(likeness(soon(output), soon(second)) < 0.4);
    }
}

TEST_CASE("with the control step stalled the wavelet model does not loop, and it recovers") {
    const Signal real = white_noise(1U << 17U, 0.1);
    NoiseModel model(rate, 2);
    const auto heard = [&](const Signal& sound, bool control) {
        return play(model, Channels{sound, sound}, with(wavelet, control)).back();
    };
    CHECK(std::abs(level_db(heard(real, false)) - level_db(real)) < 0.1);
    CHECK_FALSE(model.fitted());

    heard(real, true);
    const Signal stalled = heard(real, false);
    CHECK(std::abs(level_db(stalled) - level_db(real)) < 0.3);
    CHECK(likeness(stalled, real) < 0.05);
    CHECK(likeness(stalled, stalled, 100) < 0.2);

    const Signal tuned = noise_with(sidebands_at(hz));
    CHECK(subband_error_db(settled(tuned), settled(heard(tuned, true))) < 1.5);
}

TEST_CASE("the wavelet model keeps the balance of stereo noise, and its width in each band") {
    const Signal middle = noise_with([](double at) { return at < 2000 ? 1 : 0; }, 1U << 16U, 1);
    const auto side = [&](unsigned seed) {
        return mixed(middle,
                     noise_with([](double at) { return at > 4000 ? 1 : 0; }, 1U << 16U, seed));
    };
    NoiseModel model(rate, 2);
    const Channels output =
        play(model, Channels{side(2), mixed(side(3), side(3), -0.5)}, with(wavelet));
    CHECK(std::abs(level_db(output[0]) - level_db(output[1]) - 6) < 0.3);
    Spectrum sum(settled(mixed(output[0], output[1], 2)));
    Spectrum difference(settled(mixed(output[0], output[1], -2)));
    CHECK(sum.db(200, 1800) - difference.db(200, 1800) > 20);
    CHECK(std::abs(sum.db(5000, 15000) - difference.db(5000, 15000)) < 0.5);
}

TEST_CASE("the noise controls tune, move and narrow the wavelet model's sidebands") {
    const Curve comb = sidebands_at(hz);
    const Signal real = noise_with(
        [&](double at) {
            return comb(at) * std::pow(at, 2) / (1 + std::pow((at - 3000) / 700, 4));
        },
        1U << 16U);
    const auto with_set = [&](float NoiseControls::* control, float value) {
        NoiseControls controls = wavelet;
        controls.*control = value;
        const Signal output = modelled(real, controls);
        return Signal(settled(output).begin(), settled(output).end());
    };
    // The mean frequency, from the slope of the waveform.
    const auto formant_cents = [](std::span<const float> signal) {
        return 1200 / 6.02 * (level_db(mixed(signal, signal.subspan(1), -1)) - level_db(signal));
    };
    const Signal rest = with_set(&NoiseControls::tuned, 0);
    const double peaks = peaks_db(rest, hz);

    const Signal pitched = with_set(&NoiseControls::pitch, -5);
    CHECK(std::abs(peaks_db(pitched, transposed(hz, -500)) - peaks) < 2.5);
    CHECK(std::abs(formant_cents(pitched) - formant_cents(rest)) < 40);
    const Signal shifted = with_set(&NoiseControls::formant, -5);
    CHECK(std::abs(peaks_db(shifted, hz) - peaks) < 2.5);
    CHECK(std::abs(formant_cents(shifted) - formant_cents(rest) + 500) < 40);

    CHECK(std::abs(peaks_db(with_set(&NoiseControls::tuned, -1), hz)) < 2);
    CHECK(peaks_db(with_set(&NoiseControls::tuned, 1), hz) > 22);
    CHECK(peaks_db(with_set(&NoiseControls::focus, 0.25F), hz) > peaks + 4);
    CHECK(peaks_db(with_set(&NoiseControls::focus, 4), hz) < peaks - 4);
}

}  // namespace
}  // namespace teasel::test::sidebands
