// Plays a signal through the noise model alone.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "engine/noise/noise_model.h"
#include "tests/engine/rig.h"

namespace teasel::test {

struct Playing {
    std::size_t longest_run = NoiseModel::step;
    bool control = true;
    /// At a time in seconds.
    std::function<NoiseControls(double)> controls = [](double) { return NoiseControls{}; };
};

inline Channels play(NoiseModel& model, Channels sound, const Playing& how = {}) {
    const std::size_t frames = sound.front().size();
    for (std::size_t n = 0; n < frames;) {
        if (how.control && n % 256 == 0) model.control();
        const std::size_t in_step = n % NoiseModel::step;
        if (in_step == 0) model.begin_step(how.controls(static_cast<double>(n) / rate));
        const std::size_t count =
            std::min({how.longest_run, NoiseModel::step - in_step, frames - n});
        for (int channel = 0; Signal& signal : sound) {
            const auto run = std::span(signal).subspan(n, count);
            model.process(channel++, run, run);
        }
        n += count;
    }
    return sound;
}

inline Signal play(NoiseModel& model, const Signal& signal, const Playing& how = {}) {
    return play(model, Channels{signal}, how).front();
}

inline Signal modelled(const Signal& real, NoiseControls controls = {}, double sample_rate = rate) {
    NoiseModel model(sample_rate, 1);
    return play(model, real, {.controls = [controls](double) { return controls; }});
}

/// Half a second at full scale: a cosine, or with enough `drive`, a square.
inline Signal wave(double wave_hz, double drive) {
    return shaped(Signal(24000, 1), rate, [=](double time) {
        return std::clamp(drive * std::cos(2 * std::numbers::pi * wave_hz * time), -1.0, 1.0);
    });
}

/// Falls 12 dB an octave above 150 Hz: by 80 dB at 16 kHz.
inline Signal dark_noise(double seconds, double sample_rate = rate) {
    Signal noise = white_noise(static_cast<std::size_t>(seconds * sample_rate), 1.0);
    const double speed = 1 - std::exp(-2 * std::numbers::pi * 150 / sample_rate);
    for (int pass = 0; pass < 2; ++pass) {
        for (double state = 0; float& x : noise)
            x = static_cast<float>(state += speed * (x - state));
    }
    return noise;
}

}  // namespace teasel::test
