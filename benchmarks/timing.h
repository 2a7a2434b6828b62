// Times in nanoseconds of this thread's CPU time, so that other programs count for little.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <ctime>
#include <limits>
#include <vector>

namespace teasel::benchmark {

inline double thread_nanoseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e9 * static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec);
}

/// Includes one reading of the clock, which is a system call.
template <typename Work>
double time_of(Work work) {
    const double start = thread_nanoseconds();
    work();
    return thread_nanoseconds() - start;
}

/// Disturbances only ever add time, so the least of several measurements is the truest.
template <typename Measure>
double least_of(int runs, Measure measure) {
    double least = std::numeric_limits<double>::infinity();
    for (int run = 0; run < runs; ++run) least = std::min(least, measure());
    return least;
}

/// The least value that `percent` of them do not exceed.
inline double percentile(std::vector<double> values, double percent) {
    std::ranges::sort(values);
    const auto rank = std::ceil(percent * static_cast<double>(values.size()) / 100);
    return values.at(static_cast<std::size_t>(std::max(rank, 1.0)) - 1);
}

using WallClock = std::chrono::steady_clock;

inline WallClock::time_point later(WallClock::time_point start, double seconds) {
    return start + std::chrono::round<WallClock::duration>(std::chrono::duration<double>(seconds));
}

}  // namespace teasel::benchmark
