#include "tests/support/signals.h"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>

namespace teasel::test {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

double blackman_harris(std::size_t index, std::size_t size) {
    const double angle = two_pi * (static_cast<double>(index) + 0.5) / static_cast<double>(size);
    return 0.35875 - 0.48829 * std::cos(angle) + 0.14128 * std::cos(2 * angle) -
           0.01168 * std::cos(3 * angle);
}

double power_db(double power) {
    return 10 * std::log10(power + 1e-30);
}

}  // namespace

Signal harmonic_tone(double rate, double seconds, const std::function<double(double)>& hz,
                     int partials) {
    std::vector<std::complex<double>> amplitudes;
    for (int k = 1; k <= partials; ++k) amplitudes.push_back(std::polar(0.15 / k, 1.0 * k * k));

    Signal tone(static_cast<std::size_t>(rate * seconds));
    double phase = 0;
    for (std::size_t n = 0; n < tone.size(); ++n) {
        phase += two_pi * hz(static_cast<double>(n) / rate) / rate;
        const std::complex<double> turn = std::polar(1.0, phase);
        std::complex<double> sum = 0;
        for (auto k = amplitudes.size(); k-- > 0;) sum = (sum + amplitudes[k]) * turn;
        tone[n] = static_cast<float>(sum.imag());
    }
    return tone;
}

Signal harmonic_tone(double rate, double seconds, double hz, int partials) {
    return harmonic_tone(rate, seconds, [hz](double) { return hz; }, partials);
}

Signal white_noise(std::size_t frames, double rms, unsigned seed) {
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal(0, rms);
    Signal noise(frames);
    for (float& sample : noise) sample = static_cast<float>(normal(generator));
    return noise;
}

Signal mixed(std::span<const float> a, std::span<const float> b, double gain) {
    Signal sum(std::min(a.size(), b.size()));
    for (std::size_t n = 0; n < sum.size(); ++n) sum[n] = static_cast<float>(a[n] + gain * b[n]);
    return sum;
}

std::span<const float> between(std::span<const float> signal, double rate, double from, double to) {
    const auto first = static_cast<std::size_t>(from * rate);
    return signal.subspan(first,
                          std::min(signal.size(), static_cast<std::size_t>(to * rate)) - first);
}

double level_db(std::span<const float> signal) {
    double energy = 0;
    for (const double sample : signal) energy += sample * sample;
    return power_db(energy / static_cast<double>(signal.size()));
}

double partial_db(std::span<const float> signal, double rate, double hz) {
    std::complex<double> sum = 0;
    double weight = 0;
    for (std::size_t n = 0; n < signal.size(); ++n) {
        const double window = blackman_harris(n, signal.size());
        sum += window * signal[n] * std::polar(1.0, -two_pi * hz * static_cast<double>(n) / rate);
        weight += window;
    }
    return power_db(std::norm(2.0 * sum / weight));
}

double band_db(std::span<const float> signal, double rate, double low_hz, double high_hz) {
    std::vector<double> windowed(signal.size());
    double weight = 0;
    for (std::size_t n = 0; n < signal.size(); ++n) {
        const double window = blackman_harris(n, signal.size());
        windowed[n] = window * signal[n];
        weight += window * window;
    }
    std::vector<std::complex<double>> spectrum(signal.size() / 2 + 1);
    fftw_plan plan =
        fftw_plan_dft_r2c_1d(static_cast<int>(signal.size()), windowed.data(),
                             reinterpret_cast<fftw_complex*>(spectrum.data()), FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);

    const auto size = static_cast<double>(signal.size());
    double power = 0;
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        const double hz = static_cast<double>(bin) * rate / size;
        if (hz >= low_hz && hz < high_hz) power += 2 * std::norm(spectrum[bin]);
    }
    return power_db(power / (weight * size));
}

float peak(std::span<const float> signal) {
    float largest = 0;
    for (const float sample : signal) largest = std::max(largest, std::abs(sample));
    return largest;
}

}  // namespace teasel::test
