// Takes the even partials out of a sawtooth, and prints what is left of the first four.
#include <teasel/engine.h>

#include <complex>
#include <iostream>
#include <numbers>
#include <print>

int main() try {
    constexpr int rate = 48000;
    constexpr double step = 2 * std::numbers::pi * 220 / rate;
    std::vector<float> sound(rate);
    for (int n = 0; n < rate; ++n)
        for (int k = 1; k <= 20; ++k) sound[n] += std::sin(k * step * n) / k / 4;

    teasel::EngineConfig config;
    config.sample_rate = rate;
    config.settings.set(teasel::Parameter::even, teasel::gain_off);
    teasel::Engine engine(config);

    // Live, call process() in the audio callback and control() on another thread.
    const std::array channels{sound.data()};
    engine.process_offline({.input = channels, .output = channels, .frames = sound.size()});

    for (int k = 1; k <= 4; ++k) {
        std::complex<double> sum;
        for (int n = rate / 2; n < rate; ++n)
            sum += std::polar(1.0, k * step * n) * double{sound[n]};
        std::println("partial {}: {:.0f} dB", k, 20 * std::log10(std::abs(sum) * 16 * k / rate));
    }
} catch (const std::exception& fault) {
    std::cerr << fault.what() << '\n';
    return 1;
}
