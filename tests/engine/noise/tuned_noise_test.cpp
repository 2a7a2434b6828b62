// The comb and the formants of modelled noise move apart, and safely.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "tests/engine/noise/noise_rig.h"

namespace teasel::test {
namespace {

constexpr std::size_t period = 160;
constexpr double comb_hz = rate / period;
constexpr double formant_hz = 2000;

Signal tuned_noise(double gain = -0.7) {
    Signal noise = white_noise(96000, 0.01);
    for (std::size_t n = period; n < noise.size(); ++n) noise[n] -= gain * noise[n - period];
    return resonated(noise, rate, formant_hz, 400);
}

/// Where the comb and the formant of a noise lie, read from its autocorrelation.
class Reading {
public:
    explicit Reading(const Signal& signal) : lags_(300) {
        const auto settled = between(signal, rate, 0.2, 1.2);
        for (std::size_t lag = 0; lag < lags_.size(); ++lag) {
            for (std::size_t n = lag; n < settled.size(); ++n)
                lags_[lag] += settled[n] * settled[n - lag];
        }
    }

    [[nodiscard]] double comb_cents() const {
        return cents_between(rate / peak_in(80, 299), comb_hz);
    }
    /// The ringing of the formant makes the first peak.
    [[nodiscard]] double formant_cents() const {
        return cents_between(rate / peak_in(10, 28), formant_hz);
    }
    [[nodiscard]] double at(std::size_t lag) const { return lags_[lag] / lags_[0]; }

private:
    [[nodiscard]] double peak_in(int from, int to) const {
        const auto top = std::max_element(lags_.begin() + from, lags_.begin() + to);
        return static_cast<double>(top - lags_.begin()) +
               (top[-1] - top[1]) / (2 * (top[-1] - 2 * top[0] + top[1]));
    }

    std::vector<double> lags_;
};

TEST_CASE(
    "noise-pitch moves the comb and leaves the formants, and noise-formant does the reverse") {
    const Signal real = tuned_noise();
    const Reading before(real);
    for (const double locked : {0.0, double{period}}) {
        CAPTURE(locked);
        const Reading pitched(modelled(real, {.period = locked, .pitch = 7}));
        CHECK(std::abs(pitched.comb_cents() - 700) < 10);
        CHECK(std::abs(pitched.formant_cents() - before.formant_cents()) < 30);

        const Reading shifted(modelled(real, {.period = locked, .formant = 7}));
        CHECK(std::abs(shifted.comb_cents()) < 10);
        CHECK(std::abs(shifted.formant_cents() - before.formant_cents() - 700) < 30);
    }
}

TEST_CASE("noise-tuned goes from no pitch, through the measured one, to a clear one") {
    const Signal real = tuned_noise(-0.5);
    const auto repetition = [&](float tuned) {
        return Reading(modelled(real, {.period = period, .tuned = tuned})).at(period);
    };
    CHECK(std::abs(repetition(-1)) < 0.08);
    CHECK(std::abs(repetition(0.001F) - 0.5) < 0.1);
    CHECK(repetition(1) > 0.85);
}

TEST_CASE("noise-focus narrows and widens a formant, and keeps the level") {
    const Signal real = tuned_noise(0);
    const auto ringing = [&](float focus) {
        const Signal model = modelled(real, {.period = period, .focus = focus});
        CHECK(std::abs(level_db(model) - level_db(real)) < 1);
        return Reading(model).at(static_cast<std::size_t>(rate / formant_hz));
    };
    CHECK(ringing(0.25F) > ringing(1) + 0.2);
    CHECK(ringing(4) < ringing(1) - 0.1);
}

TEST_CASE("no sound and no setting makes tuned noise unstable or louder than the real noise") {
    const auto thrashing = [](double time) {
        const auto swing = [time](double speed) {
            return static_cast<float>(std::sin(speed * time));
        };
        return NoiseControls{200, swing(70), 24 * swing(90), 24 * swing(110),
                             std::pow(4.0F, swing(130))};
    };
    const Playing ways[] = {
        {.controls = [](double) { return NoiseControls{11, 1, 24, 24, 0.25F, 1}; }},
        {.controls = [](double) { return NoiseControls{1900, 1, -24, -24, 0.25F}; }},
        {.controls = [](double) { return NoiseControls{0, -1, 0, 24, 4}; }},
        {.controls = thrashing},
    };
    for (int sound = 0; const Signal& real : {wave(0, 1), wave(1000, 1), wave(100, 1e9),
                                              at_level(dark_noise(0.5), -6)}) {
        ++sound;
        for (const Playing& way : ways) {
            INFO("sound ", sound, ", way ", &way - ways);
            NoiseModel model(rate, 1);
            const Signal output = play(model, real, way);
            CHECK(level_db(output) - level_db(real) < 0.5);
            CHECK(level_db(output) - level_db(real) > -4);
            CHECK(peak_db(output) - level_db(real) < 20);
        }
    }
    CHECK(peak(modelled(Signal(9600), {.period = 100, .tuned = 1, .focus = 0.25F})) == 0);
}

TEST_CASE("the noise controls answer to MIDI, and neither click nor burst when they jump") {
    const Signal breath = at_level(dark_noise(0.5), -45);
    const Signal note = mixed(synthesise({.hz = constant(220), .top_hz = dull_hz}), breath);
    for (const std::string name : {"tuned", "pitch", "formant", "focus", "adaptive"}) {
        CAPTURE(name);
        Scene scene{.hz = 220, .settings = "tone=off resynth=1"};
        if (name == "adaptive") scene.settings += " noise-adaptive=off";
        const Signal rest = render(scene, note);
        scene.midi_map = {{21, parse_parameter("noise-" + name)}};
        scene.midi = {controller(0.2, 21, 127), controller(0.3, 21, 0), controller(0.4, 21, 127)};
        const Signal moved = render(scene, note);
        CHECK(same_bits(between(moved, rate, 0, 0.2), between(rest, rate, 0, 0.2)));
        CHECK(error_db(between(moved, rate, 0.22, 0.3), between(rest, rate, 0.22, 0.3)) > -20);

        const auto moving = between(moved, rate, 0.2, 0.5);
        CHECK(peak_db(moving) - peak_db(between(rest, rate, 0.2, 0.5)) < 6);
        // A click stands out of the treble that the knob's end leaves anyway.
        const Signal treble = clicks(moved, rate);
        const auto jump_db = [&](double time) {
            return peak_db(between(treble, rate, time, time + 0.03));
        };
        const double resting_db =
            std::max({jump_db(0.17), jump_db(0.27), jump_db(0.37), jump_db(0.47)});
        CHECK(std::max({jump_db(0.2), jump_db(0.3), jump_db(0.4)}) - resting_db < 8);
    }
}

}  // namespace
}  // namespace teasel::test
