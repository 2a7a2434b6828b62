#include "dsp/morph/octaves.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double highest_cycles_per_frame = 0.42;

double centre_hz(int octave) noexcept {
    return std::ldexp(lowest_octave_hz, octave);
}

}  // namespace

OctaveMeter::OctaveMeter(double sample_rate) noexcept {
    constexpr double quality = 1.4;
    for (int octave = 0; octave < octave_count; ++octave) {
        const double angle =
            2 * pi * std::min(centre_hz(octave) / sample_rate, highest_cycles_per_frame);
        const double width = std::sin(angle) / (2 * quality);
        input_gain_[octave] = static_cast<float>(width / (1 + width));
        first_feedback_[octave] = static_cast<float>(2 * std::cos(angle) / (1 + width));
        second_feedback_[octave] = static_cast<float>((width - 1) / (1 + width));
    }

    // An impulse has the spectrum of white noise, so its energy calibrates each band.
    scale_.fill(1);
    Octaves passed{};
    for (int tick = 0; tick * tick_frames < 0.1 * sample_rate; ++tick) {
        const Octaves energy = measure(Tick{tick == 0 ? 1.0F : 0.0F});
        for (int octave = 0; octave < octave_count; ++octave) passed[octave] += energy[octave];
    }
    for (int octave = 0; octave < octave_count; ++octave)
        scale_[octave] = static_cast<float>(2 / (sample_rate * tick_frames * passed[octave]));
    states_ = {};
}

Octaves OctaveMeter::measure(const Tick& input) noexcept {
    return vectorised([&] {
        Octaves energy{};
        std::array<State, 2> states = states_;
        float last = last_input_;
        for (const float sample : input) {
            // The difference keeps a loud bass out of the skirts of the high bands.
            const float rise = sample - last;
            last = sample;
#pragma GCC unroll 1
            for (int octave = 0; octave < octave_count; ++octave) {
                float value = rise;
                for (State& state : states) {
                    const float driven = input_gain_[octave] * value;
                    value = driven + state.first[octave];
                    state.first[octave] = state.second[octave] + first_feedback_[octave] * value;
                    state.second[octave] = second_feedback_[octave] * value - driven;
                }
                energy[octave] += value * value;
            }
        }
        states_ = states;
        last_input_ = last;
        for (int octave = 0; octave < octave_count; ++octave) energy[octave] *= scale_[octave];
        return energy;
    });
}

OctaveEqualiser::OctaveEqualiser(double sample_rate) noexcept {
    for (; shelves_ < octave_count - 1; ++shelves_) {
        const double corner = std::numbers::sqrt2 * centre_hz(shelves_) / sample_rate;
        if (corner > highest_cycles_per_frame) break;
        corner_[shelves_] = static_cast<float>(std::tan(pi * corner));
    }
    tune({});
}

void OctaveEqualiser::tune(const Octaves& decibels) noexcept {
    constexpr float damping = std::numbers::sqrt2_v<float>;
    Octaves steps{};
    for (int shelf = 0; shelf < octave_count - 1; ++shelf)
        steps[shelf] = decibels[shelf + 1] - decibels[shelf];
    gain_ = amplitude_of(decibels[0]);
    vectorised([&, steps] {
#pragma GCC unroll 1
        for (int shelf = 0; shelf < octave_count; ++shelf) {
            const float fourth_root = amplitude_of(steps[shelf] / 4);
            const float root = fourth_root * fourth_root;
            const float corner = corner_[shelf] * fourth_root;
            const float top = root * root;
            const float square = corner * corner;
            const float scale = 1 / (1 + damping * corner + square);
            b0_[shelf] = scale * (top + damping * root * corner + square);
            b1_[shelf] = scale * 2 * (square - top);
            b2_[shelf] = scale * (top - damping * root * corner + square);
            a1_[shelf] = scale * 2 * (square - 1);
            a2_[shelf] = scale * (1 - damping * corner + square);
        }
    });
}

void OctaveEqualiser::filter(std::span<float> samples) noexcept {
    vectorised([&] {
        for (float& sample : samples) {
            float value = gain_ * sample;
            for (int shelf = 0; shelf < shelves_; ++shelf) {
                const float past = b1_[shelf] * last_[shelf] + b2_[shelf] * before_[shelf] -
                                   a2_[shelf] * before_[shelf + 1] - a1_[shelf] * last_[shelf + 1];
                before_[shelf] = std::exchange(last_[shelf], value);
                value = b0_[shelf] * value + past;
            }
            before_[shelves_] = std::exchange(last_[shelves_], value);
            sample = value;
        }
    });
}

}  // namespace teasel::dsp
