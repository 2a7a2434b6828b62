#include "tests/support/instrument.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <utility>

namespace teasel::test {
namespace {

constexpr double pi = std::numbers::pi;

}  // namespace

Signal synthesise(const Note& note) {
    std::vector<double> pitch(static_cast<std::size_t>(note.seconds * note.rate));
    for (std::size_t n = 0; n < pitch.size(); ++n) pitch[n] = note.hz(n / note.rate);
    const auto [lowest, highest] = std::ranges::minmax(pitch);
    const double top_hz = std::min(note.top_hz, 0.4 * note.rate);

    std::vector<std::complex<double>> amplitudes;
    for (int k = std::max(1, static_cast<int>(top_hz / highest)); k > 0; --k) {
        amplitudes.push_back(std::polar(note.timbre(k, k * (lowest + highest) / 2), 1.0 * k * k));
    }

    Signal sound(pitch.size());
    double phase = 0;
    for (std::size_t n = 0; n < sound.size(); ++n) {
        phase += 2 * pi * pitch[n] / note.rate;
        const std::complex<double> turn = std::polar(1.0, phase);
        std::complex<double> sum = 0;
        for (const auto& amplitude : amplitudes) sum = (sum + amplitude) * turn;
        sound[n] = static_cast<float>(note.level(n / note.rate) * sum.imag());
    }
    return sound;
}

double ease(double x) {
    if (x <= 0) return 0;
    return x >= 1 ? 1 : (1 - std::cos(pi * x)) / 2;
}

Curve envelope(double start, double end, double attack, double release) {
    return
        [=](double time) { return ease((time - start) / attack) * ease((end - time) / release); };
}

Curve vibrato(double hz, double cents, double cycles_per_second) {
    return [=](double time) {
        return transposed(hz, cents * std::sin(2 * pi * cycles_per_second * time));
    };
}

Curve legato(std::vector<double> pitches_hz, double seconds, double slur) {
    return [pitches = std::move(pitches_hz), seconds, slur](double time) {
        const auto index = std::min(static_cast<std::size_t>(time / seconds), pitches.size() - 1);
        if (index == 0) return pitches[0];
        return std::lerp(pitches[index - 1], pitches[index], ease((time - index * seconds) / slur));
    };
}

double transposed(double hz, double cents) {
    return hz * std::exp2(cents / 1200);
}

double cents_between(double hz, double reference_hz) {
    return 1200 * std::abs(std::log2(hz / reference_hz));
}

// One-pole lowpasses two octaves apart, each twice as strong as the one above it.
Signal pink_noise(std::size_t frames, unsigned seed) {
    Signal noise = white_noise(frames, 0.01, seed);
    std::array<double, 6> lowpassed{};
    for (float& sample : noise) {
        double sum = 0;
        for (double share = 1, gain = 1; double& state : lowpassed) {
            state += share * (sample - state);
            sum += gain * state;
            share /= 4;
            gain *= 2;
        }
        sample = static_cast<float>(sum);
    }
    return noise;
}

Signal resonated(const Signal& signal, double rate, double hz, double bandwidth_hz) {
    const auto pole = std::polar(std::exp(-pi * bandwidth_hz / rate), 2 * pi * hz / rate);
    Signal out(signal.size());
    std::complex<double> state = 0;
    for (std::size_t n = 0; n < signal.size(); ++n) {
        state = pole * state + (1 - std::abs(pole)) * signal[n];
        out[n] = static_cast<float>(2 * state.imag());
    }
    return out;
}

Signal at_level(const Signal& signal, double decibels) {
    return mixed(Signal(signal.size()), signal, std::pow(10, (decibels - level_db(signal)) / 20));
}

Signal shaped(Signal signal, double rate, const Curve& gain) {
    for (std::size_t n = 0; n < signal.size(); ++n) signal[n] *= static_cast<float>(gain(n / rate));
    return signal;
}

}  // namespace teasel::test
