// Prints what the audio callback costs, in each scenario.
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <ctime>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

#include "benchmarks/scenarios.h"

namespace teasel::benchmark {
namespace {

constexpr std::size_t block_frames = 64;

// CPU time, so that other programs on the machine count for as little as they can.
double thread_nanoseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e9 * static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec);
}

template <typename Work>
double time_of(Work work) {
    const double start = thread_nanoseconds();
    work();
    return thread_nanoseconds() - start;
}

double percentile(std::vector<double> values, double percent) {
    std::ranges::sort(values);
    return values[static_cast<std::size_t>(percent / 100 * static_cast<double>(values.size() - 1))];
}

double mean(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

// Reading this clock is a system call, which would otherwise be charged to every block.
double clock_cost() {
    std::vector<double> times(1000);
    std::ranges::generate(times, [] { return time_of([] {}); });
    return percentile(times, 50);
}

/// Nanoseconds for each block.
struct Times {
    std::vector<double> callback;
    std::vector<double> control;
};

Times run(Performance performance) {
    const double overhead = clock_cost();
    Engine engine(performance.config);
    std::span<const MidiEvent> coming = performance.midi;
    Times times;
    for (std::size_t frame = 0; frame + block_frames <= performance.sound.size();
         frame += block_frames) {
        std::vector<MidiEvent> midi;
        for (; !coming.empty() && coming[0].frame < frame + block_frames;
             coming = coming.subspan(1)) {
            midi.push_back(coming[0]);
            midi.back().frame -= frame;
        }
        const std::array channels{&performance.sound[frame]};
        const Block block{channels, channels, block_frames, midi};
        times.callback.push_back(time_of([&] { engine.process(block); }) - overhead);
        times.control.push_back(time_of([&] { engine.control(); }) - overhead);
    }
    return times;
}

void report(double seconds) {
    const auto targets = hwy::SupportedAndGeneratedTargets();
    std::printf("%g s each, mono, %g Hz, %s; a block of %zu frames lasts %.0f us\n\n", seconds,
                sample_rate, hwy::TargetName(targets.front()), block_frames,
                1e6 * block_frames / sample_rate);
    std::printf("%-22s %20s %28s\n", "", "ns per sample", "callback, us");
    std::printf("%-22s %10s %9s %10s %8s %8s\n", "scenario", "chain", "control", "p50", "p99.9",
                "max");
    for (const Scenario& scenario : scenarios()) {
        const auto [callback, control] = run(perform(scenario, seconds));
        std::printf("%-22.*s %10.1f %9.1f %10.1f %8.1f %8.1f\n",
                    static_cast<int>(scenario.name.size()), scenario.name.data(),
                    mean(callback) / block_frames, mean(control) / block_frames,
                    percentile(callback, 50) / 1000, percentile(callback, 99.9) / 1000,
                    percentile(callback, 100) / 1000);
    }
}

}  // namespace
}  // namespace teasel::benchmark

int main(int argc, char** argv) {
    const bool quick = argc == 2 && std::string_view(argv[1]) == "--quick";
    if (argc > 1 && !quick) {
        std::fputs("usage: teasel_benchmark [--quick]\n", stderr);
        return 2;
    }
    teasel::benchmark::report(quick ? 0.3 : 10);
}
