// The wavelet model never clicks, swells, allocates or depends on how its input is cut.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

#include "tests/engine/allocations.h"
#include "tests/engine/noise/wavelet_rig.h"

namespace teasel::test::sidebands {

TEST_CASE("a change of noise model keeps the level, does not click, and stops the other model") {
    const Signal real = lowpassed(white_noise(96000, 0.1), rate, dull_hz);
    const auto changing = [](double time) {
        // Twice it changes back before the new model has a fit, or the fade has ended.
        const bool on = (time > 0.3 && time < 0.31) || (time > 0.4 && time < 0.438) ||
                        (time > 0.6 && time < 1) || time > 1.3;
        return NoiseControls{.period = rate / hz, .wavelet = on ? 1.0F : 0.0F};
    };
    NoiseModel model(rate, 1);
    const Signal output = play(model, real, {.controls = changing});
    for (int frame = 4; frame < 80; ++frame) {
        const auto part = between(output, rate, frame * 0.025, (frame + 1) * 0.025);
        CHECK(std::abs(level_db(part) - level_db(real)) < 2.5);
    }
    CHECK(peak_db(between(clicks(output, rate), rate, 0.25, 2)) - peak_db(output) < -50);

    NoiseModel alone(rate, 1);
    const auto swaps_in = [&](NoiseModel& playing) {
        const auto before = playing.designs_swapped();
        play(playing, real, with(wavelet));
        return static_cast<double>(playing.designs_swapped() - before);
    };
    swaps_in(alone);
    CHECK(std::abs(swaps_in(model) - swaps_in(alone)) <= 1);
}

TEST_CASE("the wavelet model is causal, and the same however it is cut and after a reset") {
    Signal real = dark_noise(0.51);
    const Signal whole = modelled(real, wavelet);
    NoiseModel model(rate, 1);
    for (const std::size_t longest_run : {1, 5, 16}) {
        Playing how = with(wavelet);
        how.longest_run = longest_run;
        CHECK(play(model, real, how) == whole);
        play(model, white_noise(3001, 1), with(wavelet, false));
        model.reset();
    }

    constexpr std::ptrdiff_t change = 10007;
    std::fill(real.begin() + change, real.end(), 1.0F);
    CHECK(std::equal(whole.begin(), whole.begin() + change, modelled(real, wavelet).begin()));
}

TEST_CASE("no sound and no setting makes the wavelet model louder than the real noise") {
    const auto thrashing = [](double time) {
        const auto swing = [time](double speed) {
            return static_cast<float>(std::sin(speed * time));
        };
        return NoiseControls{200.0 + 190 * swing(9),
                             swing(70),
                             24 * swing(90),
                             24 * swing(110),
                             std::pow(4.0F, swing(130)),
                             1,
                             1};
    };
    const Playing ways[] = {with(unpitched),
                            with({2.5, 1, 24, -24, 0.25F, 1, 1}),
                            with({7000, -1, -24, 24, 4, 1, 1}),
                            {.controls = thrashing}};
    for (int sound = 0;
         const Signal& real : {wave(0, 1), wave(30, 1), wave(rate / 2, 1), wave(100, 1e9)}) {
        ++sound;
        Signal damaged = real;
        damaged[5000] = std::numeric_limits<float>::quiet_NaN();
        damaged[9000] = 1e30F;
        for (const Playing& way : ways) {
            INFO("sound ", sound, ", way ", &way - ways);
            NoiseModel model(rate, 1);
            const Signal output = play(model, damaged, way);
            CHECK(level_db(output) - level_db(real) < 1.5);
            CHECK(peak_db(output) - level_db(real) < 18);
        }
    }
}

TEST_CASE("the engine changes noise model through a melody, and its audio step never allocates") {
    const Melody melody{{57, 64, 52, 69}, 0.256};
    const Signal tone = melody.sound(dull_hz);
    const Signal breath = lowpassed(white_noise(tone.size(), 0.01), rate, dull_hz);
    const Signal phrase =
        shaped(mixed(tone, breath), rate, envelope(0, melody.seconds(), 0.01, 0.01));
    constexpr std::size_t block = 64;
    const std::string settings = "resynth=1 noise=6";

    EngineConfig config;
    config.settings = settings_from(settings);
    Engine engine(config);
    Signal audio = phrase;
    std::size_t heap_uses = 0;
    for (std::size_t frame = 0; frame + block <= audio.size(); frame += block) {
        engine.set(Parameter::noise_model,
                   frame / 6400 % 4 == 1 ? noise_model_ar : noise_model_wavelet);
        const std::array<float*, 1> samples{&audio[frame]};
        const std::array<const float*, 1> input{samples.front()};
        const std::size_t before = heap_calls();
        engine.process({input, samples, block});
        heap_uses += heap_calls() - before;
        engine.control();
    }
    CHECK(heap_uses == 0);
    CHECK(engine.status().designs_swapped > 20);
    CHECK(std::abs(level_db(audio) - level_db(phrase)) < 1);
    // Either model lays bare the corners that the tone has at a slur.
    const Signal unchanged = render({.settings = settings}, phrase);
    CHECK(peak_db(clicks(audio, rate)) - peak_db(clicks(unchanged, rate)) < 10);
}

}  // namespace teasel::test::sidebands
