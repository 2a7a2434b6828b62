#include "dsp/noise/sidebands.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace teasel::dsp {
namespace {

constexpr std::size_t subband_count = std::tuple_size_v<Subbands>;
constexpr std::size_t middle = subband_count / 2;

/// In partials, from the one in the middle.
using Edges = std::array<double, subband_count + 1>;

Edges edges_at(double width) {
    Edges edges{};
    double reach = 1;
    for (std::size_t n = 0; n < middle; ++n, reach /= 2) {
        edges[subband_count - n] = width * reach / (1 + (width - 1) * reach) / 2;
        edges[n] = -edges[subband_count - n];
    }
    return edges;
}

// Calls `visit(partial, subband, bin, overlap)` wherever a subband and a bin meet.
template <typename Visit>
void for_each_overlap(std::size_t partials, const Edges& edges, double spacing, std::size_t bins,
                      Visit visit) {
    // Bin b is from b to b + 1 here, so 0 Hz is at a half.
    double at = 0.5;
    std::size_t bin = 0;
    double bin_end = 1;
    for (std::size_t partial = 0; partial < partials; ++partial) {
        const double centre = static_cast<double>(partial) * spacing + 0.5;
        for (std::size_t subband = partial == 0 ? middle : 0; subband < subband_count; ++subband) {
            const double end = centre + edges[subband + 1] * spacing;
            while (bin_end < end) {
                visit(partial, subband, bin, bin_end - at);
                if (++bin == bins) return;
                at = bin_end++;
            }
            visit(partial, subband, bin, end - at);
            at = end;
        }
    }
}

}  // namespace

Sidebands sidebands_of(std::span<const double> bins, double spacing) {
    Sidebands sidebands(static_cast<std::size_t>(static_cast<double>(bins.size()) / spacing + 1.5));
    for_each_overlap(sidebands.size(), edges_at(1), spacing, bins.size(),
                     [&](std::size_t partial, std::size_t subband, std::size_t bin,
                         double overlap) { sidebands[partial][subband] += overlap * bins[bin]; });
    Subbands& lowest = sidebands.front();
    std::reverse_copy(lowest.begin() + middle, lowest.end(), lowest.begin());
    return sidebands;
}

void spread(const Sidebands& sidebands, double spacing, double width, std::span<double> bins) {
    const Edges edges = edges_at(width);
    Subbands thinning;
    for (std::size_t n = 0; n < subband_count; ++n) {
        thinning[n] = 1 / ((edges[n + 1] - edges[n]) * spacing);
    }
    std::ranges::fill(bins, 0);
    for_each_overlap(
        sidebands.size(), edges, spacing, bins.size(),
        [&](std::size_t partial, std::size_t subband, std::size_t bin, double overlap) {
            bins[bin] += overlap * thinning[subband] * sidebands[partial][subband];
        });
}

Sidebands resampled(const Sidebands& sidebands, double step) {
    const auto count = static_cast<double>(sidebands.size());
    Sidebands moved(static_cast<std::size_t>(count / step) + 1);
    for (double centre = 0.5; Subbands& target : moved) {
        // Partial k is from k to k + 1 here.
        const double from = std::max(centre - step / 2, 0.0);
        const double to = std::min(centre + step / 2, count);
        for (auto source = static_cast<std::size_t>(from); static_cast<double>(source) < to;
             ++source) {
            const auto start = static_cast<double>(source);
            const double overlap = std::min(to, start + 1) - std::max(from, start);
            for (std::size_t n = 0; n < subband_count; ++n) {
                target[n] += overlap * sidebands[source][n];
            }
        }
        centre += step;
    }
    return moved;
}

void tune(Sidebands& sidebands, double amount) {
    // A peak 28 dB above the valleys.
    constexpr Subbands peaked{0.005, 0.01, 0.025, 0.06, 0.4, 0.4, 0.06, 0.025, 0.01, 0.005};
    const Edges edges = edges_at(1);
    // A peak at 0 Hz would be rumble.
    for (Subbands& subbands : std::span(sidebands).subspan(1)) {
        const double total = std::reduce(subbands.begin(), subbands.end());
        for (std::size_t n = 0; n < subband_count; ++n) {
            const double share = amount > 0 ? peaked[n] : edges[n + 1] - edges[n];
            subbands[n] += std::abs(amount) * (share * total - subbands[n]);
        }
    }
}

}  // namespace teasel::dsp
