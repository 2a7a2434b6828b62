// The throughput of each filter alone, on a bowed C3. Only this file and kernels.cpp know the
// engine's insides.
#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "benchmarks/performance.h"
#include "benchmarks/sections.h"
#include "benchmarks/timing.h"
#include "dsp/comb/half_period_comb.h"
#include "dsp/comb/inverse_comb.h"
#include "dsp/partials/notch_widener.h"
#include "dsp/partials/partial_bank.h"
#include "dsp/pitch/octave_bands.h"
#include "dsp/pitch/period_search.h"
#include "dsp/pitch/pitch_lock.h"
#include "dsp/simd/flush_to_zero.h"
#include "engine/midi/note_numbers.h"
#include "engine/noise/noise_model.h"

namespace teasel::benchmark {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double longest_period = usual_rate / min_pitch_hz;
constexpr std::size_t ticks_between_controls = 16;

/// The period moves in every tick, so that no filter can keep its coefficients.
struct Moment {
    Tick sound;
    dsp::MovingLength period;
};
using Moments = std::span<const Moment>;

std::vector<Moment> bowed_moments(double seconds) {
    const double hz = note_hz(c3, 440);
    const test::Signal sound = bowed(test::constant(hz), seconds);
    const test::Curve heard_hz = test::vibrato(hz, 10);
    const auto period = [&](double frame) { return usual_rate / heard_hz(frame / usual_rate); };
    std::vector<Moment> moments(sound.size() / tick_frames);
    for (std::size_t frame = 0; Moment& moment : moments) {
        std::copy_n(&sound[frame], tick_frames, moment.sound.begin());
        moment.period = {period(frame), period(frame + 1) - period(frame)};
        frame += tick_frames;
    }
    return moments;
}

template <typename Step>
double per_frame(Moments moments, Step step) {
    const dsp::FlushToZero flush_to_zero;
    const double time = time_of([&] { std::ranges::for_each(moments, step); });
    return time / static_cast<double>(moments.size() * tick_frames);
}

template <typename Listen>
double bands_and(Moments moments, Listen listen) {
    dsp::OctaveBands bands(usual_rate, dsp::PitchLock::depth(longest_period));
    return per_frame(moments, [&](const Moment& now) {
        bands.push(now.sound.data());
        listen(std::span<const dsp::OctaveBands>(&bands, 1));
    });
}

double octave_bands(Moments moments) {
    return bands_and(moments, [](auto /*bands*/) {});
}

double period_search(Moments moments) {
    dsp::PeriodSearch search(usual_rate, 1, longest_period);
    return bands_and(moments, [&](auto bands) { search.listen(bands, moments[0].period.frames); });
}

double pitch_lock(Moments moments) {
    dsp::PitchLock lock(usual_rate, longest_period);
    lock.start(moments[0].period.frames);
    return bands_and(moments, [&](auto bands) { lock.follow(bands); });
}

double inverse_comb(Moments moments) {
    dsp::InverseComb comb(longest_period, {});
    const test::Signal silence(static_cast<std::size_t>(longest_period) + comb.depth_margin());
    comb.restart(&silence.back(), moments[0].period.frames);
    return per_frame(moments, [&](const Moment& now) {
        Tick residual;
        comb.tune(now.period, 0.6F);
        comb.filter(now.sound, residual);
        comb.advance();
    });
}

double notch_widener(Moments moments) {
    dsp::Harmonics harmonics;
    dsp::NotchWidener widener;
    return per_frame(moments, [&](Moment now) {
        harmonics.tune(now.period.frames, dsp::NotchWidener::partials);
        widener.tune(harmonics, false);
        widener.filter(now.sound);
        widener.advance();
    });
}

double bank_of(int partials, Moments moments) {
    dsp::Harmonics harmonics;
    dsp::PartialBank bank;
    dsp::PartialBank::SteadySum kept;
    return per_frame(moments, [&](Moment now) {
        harmonics.tune(now.period.frames, partials);
        bank.tune(harmonics, partials);
        bank.analyse(now.sound);
        now.sound = bank.sum(dsp::unit_weights, kept);
        bank.advance();
    });
}

double half_period_comb(Moments moments) {
    dsp::HalfPeriodComb comb(longest_period, {});
    return per_frame(moments, [&](Moment now) {
        comb.write(now.sound);
        now.sound = comb.odd(now.period);
        comb.advance();
    });
}

double noise_model(Moments moments) {
    NoiseModel model(usual_rate, 1);
    std::size_t ticks = 0;
    return per_frame(moments, [&](Moment now) {
        model.begin_step({.period = now.period.frames});
        model.process(0, now.sound, now.sound);
        if (++ticks % ticks_between_controls == 0) model.control();
    });
}

}  // namespace

void measure_stages(const Plan& plan) {
    print_row("name", "ns");
    const std::vector<Moment> moments = bowed_moments(plan.seconds(2));
    const auto report = [&](std::string_view name, double (*stage)(Moments)) {
        if (!plan.wants(name)) return;
        print_row(name, least_of(plan.times(3), [&] { return stage(moments); }));
    };
    report("octave bands", octave_bands);
    report("those and the period search", period_search);
    report("those and the pitch lock", pitch_lock);
    report("inverse comb", inverse_comb);
    report("notch widener", notch_widener);
    report("partial bank of 128", [](Moments all) { return bank_of(max_partials, all); });
    report("half-period comb", half_period_comb);
    report("noise model, with its fits", noise_model);
}

void measure_partials(const Plan& plan) {
    print_row("name", "value", "ns");
    const std::vector<Moment> moments = bowed_moments(plan.seconds(2));
    for (const int partials : {1, 8, 16, 32, 64, max_partials}) {
        print_row("partials", partials,
                  least_of(plan.times(3), [&] { return bank_of(partials, moments); }));
    }
}

}  // namespace teasel::benchmark
