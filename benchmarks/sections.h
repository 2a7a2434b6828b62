// The benchmarks. Each prints one table of tab-separated values, with a heading.
#pragma once

#include <iostream>
#include <string_view>

namespace teasel::benchmark {

struct Plan {
    bool quick = false;     ///< Only shows that everything runs; its figures mean nothing.
    std::string_view only;  ///< Leaves out the rows whose names lack this, for a profiler's sake.

    [[nodiscard]] double seconds(double in_full) const { return quick ? 0.06 : in_full; }
    [[nodiscard]] int times(int in_full) const { return quick ? 1 : in_full; }
    [[nodiscard]] bool wants(std::string_view row) const { return row.contains(only); }
};

template <typename First, typename... Rest>
void print_row(const First& first, const Rest&... rest) {
    std::cout << first;
    ((std::cout << '\t' << rest), ...);
    std::cout << '\n' << std::flush;
}

/// Nanoseconds a sample for each filter alone.
void measure_stages(const Plan& plan);
/// The same for the partial bank, against its size.
void measure_partials(const Plan& plan);
/// The same for the whole engine, in several uses.
void measure_chain(const Plan& plan);
/// The same against pitch, voices, block size and rate.
void measure_scaling(const Plan& plan);
/// The core's arithmetic limit, and the rates of the inner loops.
void measure_kernels(const Plan& plan);
/// Percentiles of the time that one block takes.
void measure_callback(const Plan& plan);
/// How long the engine takes to answer MIDI, a note and a request.
void measure_response(const Plan& plan);

}  // namespace teasel::benchmark
