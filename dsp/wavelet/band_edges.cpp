#include "dsp/wavelet/band_edges.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "dsp/wavelet/laguerre.h"

namespace teasel::dsp {

using std::numbers::pi;

Series warps_for(std::span<const double> edges) {
    Series warps;
    for (double edge : edges) {
        // Each level above warps the edge, and then doubles it by dropping every other value.
        for (const double warp : warps) edge = 2 * warped_frequency(edge, warp);
        warps.push_back(std::tan((pi - 2 * edge) / 4));
    }
    return warps;
}

bool reachable(std::span<const double> edges) {
    return std::ranges::adjacent_find(edges, std::less_equal()) == edges.end() &&
           std::ranges::all_of(warps_for(edges),
                               [](double warp) { return std::abs(warp) <= max_warp; });
}

Series edges_at(std::span<const int> steps) {
    Series edges;
    for (const int step : steps) edges.push_back(pi * std::exp2(-step / double{edge_steps}));
    return edges;
}

namespace {

/// The mean, in dB, of the staircase that has the spectrum's power in each band. The closer the
/// staircase follows the spectrum, the lower this is. `sums` is the running total of the power.
double staircase_db(const Series& sums, Series edges, double lowest) {
    const auto bins = static_cast<double>(sums.size() - 1);
    edges.push_back(lowest);
    double total = 0;
    std::size_t top = sums.size() - 1;
    for (const double edge : edges) {
        const std::size_t bottom = std::lround(bins * edge / pi);
        if (bottom >= top) return HUGE_VAL;
        const auto width = static_cast<double>(top - bottom);
        total += width * 10 * std::log10((sums[top] - sums[bottom]) / width + 1e-30);
        top = bottom;
    }
    return total / (bins - static_cast<double>(top));
}

}  // namespace

EdgeFit fit_edges(std::span<const double> power, std::size_t count, double lowest) {
    Series sums(power.size() + 1);
    std::partial_sum(power.begin(), power.end(), sums.begin() + 1);

    EdgeFit fit;
    for (std::size_t n = 1; n <= count; ++n) fit.steps.push_back(edge_steps * static_cast<int>(n));
    const double octaves_db = staircase_db(sums, edges_at(fit.steps), lowest);
    if (std::isinf(octaves_db)) return fit;

    // Moves one edge at a time to its best place, past the others if need be, until none moves.
    const auto last_step = static_cast<int>(edge_steps * (std::log2(pi / lowest) - 0.5));
    for (bool moved = true; moved;) {
        moved = false;
        for (std::size_t n = 0; n < count; ++n) {
            const std::vector<int> before = fit.steps;
            for (int step = 1; step <= last_step; ++step) {
                std::vector<int> steps = before;
                steps[n] = step;
                std::ranges::sort(steps);
                const Series edges = edges_at(steps);
                const double gain_db = octaves_db - staircase_db(sums, edges, lowest);
                if (gain_db <= fit.gain_db || !reachable(edges)) continue;
                fit = {steps, gain_db};
                moved = true;
            }
        }
    }
    return fit;
}

}  // namespace teasel::dsp
