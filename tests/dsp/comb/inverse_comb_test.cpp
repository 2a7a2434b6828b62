#include "dsp/comb/inverse_comb.h"

#include <doctest/doctest.h>

#include <cmath>
#include <optional>

#include "tests/dsp/ticks.h"
#include "tests/support/measures.h"

namespace teasel::dsp {
namespace {

using namespace test;

constexpr double rate = 44100;
constexpr double longest_period = 1800;

Signal combed(const Signal& input, const Curve& hz, float feedback, std::optional<int> order = {}) {
    InverseComb comb(longest_period, order);
    return by_ticks(input, [&](const Tick& tick, std::size_t frame) {
        comb.tune(true_period(hz, rate, frame), feedback);
        Tick residual;
        comb.filter(tick, residual);
        comb.advance();
        return residual;
    });
}

std::span<const float> settled(const Signal& signal) {
    return between(signal, rate, 0.25, 0.49);
}

TEST_CASE("the comb's offset is that of the sound, with none of its partials") {
    for (const double hz : {27.5, 233.1, 3136.0}) {
        CAPTURE(hz);
        const Signal tone = harmonic_tone(rate, 0.5, hz, 3);
        InverseComb comb(longest_period, {});
        const Signal errors =
            by_ticks(mixed(tone, Signal(tone.size(), 0.1F)), [&](Tick tick, std::size_t) {
                comb.tune({rate / hz, 0}, 0);
                comb.filter(Tick(tick), tick);
                comb.advance();
                tick.fill(comb.offset(rate / hz) - 0.1F);
                return tick;
            });
        CHECK(level_db(settled(errors)) - level_db(tone) < -80);
    }
}

TEST_CASE("run in float, the paper's comb takes 120 dB off every harmonic to 20 kHz") {
    const Signal tone = harmonic_tone(rate, 0.5, 554.4, 36);
    const Signal residual = combed(tone, constant(554.4), 0, 80);
    for (int k = 1; k <= 36; ++k) {
        CAPTURE(k);
        const double before = partial_db(settled(tone), rate, k * 554.4);
        CHECK(partial_db(settled(residual), rate, k * 554.4) - before < -120);
    }
}

TEST_CASE("the inverse comb cancels a tone whose period it is given") {
    struct Case {
        double hz;
        double vibrato_cents;
        float feedback;
        double limit_db;
    };
    for (const Case& row : {Case{27.5, 0, 0, -80},
                            {220, 0, 0, -80},
                            {220, 0, 0.6F, -75},
                            {4186, 0, 0, -60},
                            {4186, 0, 0.6F, -55},
                            {220, 20, 0, -65},
                            {220, 70, 0, -55},
                            {220, 70, 0.6F, -50},
                            {1760, 70, 0, -60}}) {
        INFO(row.hz, " Hz ± ", row.vibrato_cents, " cents, feedback ", row.feedback);
        const Curve hz = vibrato(row.hz, row.vibrato_cents);
        const Signal tone = synthesise({.hz = hz, .rate = rate});
        const Signal residual = combed(tone, hz, row.feedback);
        CHECK(level_db(settled(residual)) - level_db(settled(tone)) < row.limit_db);
    }
}

TEST_CASE("feedback narrows the comb's notches, and leaves the gain between them at 1") {
    const Signal noise = white_noise(22050, 0.1);
    const Signal midway = harmonic_tone(rate, 0.5, 3.5 * 220, 1);
    for (const float feedback : {0.0F, 0.5F, 0.8F}) {
        CAPTURE(feedback);
        const double kept_db =
            level_db(settled(combed(noise, constant(220), feedback))) - level_db(settled(noise));
        CHECK(std::abs(kept_db - 10 * std::log10((1 + feedback) / 2)) < 0.2);
        CHECK(error_db(settled(combed(midway, constant(220), feedback)), settled(midway)) < -60);
    }
}

TEST_CASE("restarted on a tone's past, the comb cancels it from the first tick") {
    const Signal tone = synthesise({.hz = constant(220), .rate = rate, .top_hz = 4000});
    constexpr std::size_t start = 4000;
    InverseComb comb(longest_period, {});
    comb.restart(&tone[start], rate / 220);
    comb.tune({rate / 220, 0}, 0);
    Tick input;
    Tick residual;
    std::copy_n(&tone[start], tick_frames, input.begin());
    comb.filter(input, residual);
    CHECK(level_db(residual) - level_db(tone) < -40);
}

}  // namespace
}  // namespace teasel::dsp
