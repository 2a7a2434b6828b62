// The throughput of the whole engine: audio and control steps together, as for a file.
#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "benchmarks/performance.h"
#include "benchmarks/sections.h"
#include "benchmarks/timing.h"

namespace teasel::benchmark {
namespace {

double nanoseconds_a_frame(const Performance& performance, std::size_t block_frames = usual_block) {
    Engine engine(performance.config);
    Host host(performance, block_frames);
    const double time = time_of([&] {
        while (host.next()) engine.process_offline(host.block());
    });
    return time / static_cast<double>(host.output().size());
}

struct Use {
    std::string_view name;
    Settings settings;
    double lookahead = 0;
    int channels = 1;
};

std::vector<Use> uses() {
    return {
        {"neutral", {}},
        {"`tone=off`", with({}, Parameter::tone, gain_off)},
        {"64 partial gains", partial_gains()},
        {"those and `resynth=1`", resynthesis()},
        {"the same, `noise-model=wavelet`",
         with(resynthesis(), Parameter::noise_model, noise_model_wavelet)},
        {"`dynamics=2`", with({}, Parameter::dynamics, 2)},
        {"`morph=1`", with({}, Parameter::morph, 1)},
        {"everything on", everything_on()},
        {"everything on, stereo", everything_on(), 0, 2},
        {"everything on, full lookahead", everything_on(), full_lookahead},
    };
}

}  // namespace

void measure_chain(const Plan& plan) {
    print_row("name", "ns");
    Performance performance = held_note(c3, plan.seconds(3));
    for (const Use& use : uses()) {
        if (!plan.wants(use.name)) continue;
        performance.config.settings = use.settings;
        performance.config.lookahead = use.lookahead;
        performance.config.channels = use.channels;
        print_row(use.name, nanoseconds_a_frame(performance));
    }
}

void measure_scaling(const Plan& plan) {
    print_row("name", "value", "ns");
    const auto sweep = [&](std::string_view name, std::vector<int> values,
                           const std::function<double(int)>& measure) {
        if (!plan.wants(name)) return;
        if (plan.quick) values = {values.front(), values.back()};
        for (const int value : values) print_row(name, value, measure(value));
    };
    const double seconds = plan.seconds(1);
    sweep("note", {24, 36, 48, 60, 84, 108},
          [&](int note) { return nanoseconds_a_frame(held_note(note, seconds)); });
    sweep("voices", {1, 2, 4, 8, max_voices},
          [&](int voices) { return nanoseconds_a_frame(piano_chords(voices, seconds)); });
    sweep("block", {4, 16, 64, 256, 1024},
          [&](int frames) { return nanoseconds_a_frame(held_note(c3, seconds), frames); });
    sweep("rate", {22050, 44100, 48000, 96000, 192000},
          [&](int rate) { return nanoseconds_a_frame(held_note(c3, seconds, rate)); });
}

}  // namespace teasel::benchmark
