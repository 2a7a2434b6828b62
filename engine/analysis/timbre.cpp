#include "engine/analysis/timbre.h"

#include <algorithm>
#include <functional>

#include "engine/analysis/measures.h"

namespace teasel {
namespace {

/// The rest of a broadband noise lies under the partials, and goes with the tone.
constexpr double share_in_noise_stem = 0.75;

}  // namespace

void TimbreMeter::add(const Hop& hop) {
    sum_.power += hop.power;
    sum_.tone += hop.tone;
    sum_.noise += hop.noise;
    sum_.odd += hop.odd;
    sum_.even += hop.even;
    std::ranges::transform(sum_.partials, hop.partials, sum_.partials.begin(), std::plus());
    ++hops_;
}

Timbre TimbreMeter::timbre(double hz, double sample_rate) const {
    const auto level = [this](double sum) { return power_db(sum / std::max(1.0, hops_)); };
    Timbre timbre;
    WeightedMean centroid;
    for (int k = 1; k <= measured_partials && k * hz < sample_rate / 2; ++k) {
        timbre.partials_db.push_back(level(sum_.partials[k - 1]));
        centroid.add(k * hz, sum_.partials[k - 1]);
    }
    timbre.level_db = level(sum_.power);
    timbre.odd_even_db = level(sum_.odd) - level(sum_.even);
    timbre.brightness_hz = centroid.value();
    timbre.tone_to_noise_db = level(sum_.tone) - level(sum_.noise / share_in_noise_stem);
    return timbre;
}

}  // namespace teasel
