#include "engine/chord/string_design.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace teasel {
namespace {

using dsp::Peak;

constexpr double top_hz = 20000;
constexpr double top_frequency = 0.49;

/// A plain comb has 2 times the spacing of its partials.
constexpr double width_per_spacing = 1.1;
/// A sound at three widths from a notch loses half a decibel.
constexpr double widths_to_stranger = 3;
/// A peak is another sound if it has this share of the power of the partial nearest to it.
constexpr double stranger_power = 0.02;

double spacing_at(const dsp::StiffString& string, double number) noexcept {
    return string.partial(number + 0.5) - string.partial(number - 0.5);
}

/// How far from where the formula puts it a real partial may lie.
double tolerance_at(double frequency, double resolution) noexcept {
    return 0.5 * resolution + 0.003 * frequency;
}

bool is_partial_of(const dsp::StiffString& string, double frequency, double resolution) noexcept {
    const double number = std::max(1.0, std::round(string.number_at(frequency)));
    return std::abs(string.partial(number) - frequency) < tolerance_at(frequency, resolution);
}

}  // namespace

void lay_partials(StringDesign& design, double sample_rate, int voices) noexcept {
    const dsp::StiffString& string = design.string;
    const double top = std::min(top_frequency, top_hz / sample_rate);
    design.partials =
        std::min(StringDesign::most_partials, static_cast<int>(string.number_at(top)));
    const double width = width_per_spacing / std::pow(voices, 0.7);
    for (int k = 0; k < design.partials; ++k) {
        design.frequency[k] = static_cast<float>(string.partial(k + 1));
        design.width[k] = static_cast<float>(width * spacing_at(string, k + 1));
    }
}

void fit_partials(StringDesign& design, std::span<const Peak> peaks,
                  std::span<const dsp::StiffString> known, double resolution) {
    std::vector<Peak> strangers;
    double strange_power = 0;
    double all_power = 1e-40;
    for (const Peak& peak : peaks) {
        all_power += peak.power;
        const auto owns = [&](const dsp::StiffString& string) {
            return is_partial_of(string, peak.frequency, resolution);
        };
        if (std::ranges::any_of(known, owns)) continue;
        strangers.push_back(peak);
        strange_power += peak.power;
    }
    // A piano has faint peaks of its own between its partials. They go with the tone.
    const bool crowded = strange_power > 0.15 * all_power;

    for (int k = 0; k < design.partials; ++k) {
        const double expected = design.frequency[k];
        const double spacing = spacing_at(design.string, k + 1);
        const double tolerance = std::min(tolerance_at(expected, resolution), spacing / 4);
        const Peak* own = dsp::strongest_between(peaks, expected - tolerance, expected + tolerance);
        if (own != nullptr) design.frequency[k] = static_cast<float>(own->frequency);
        if (!crowded) continue;

        double clearance = spacing / 2;
        const auto first =
            std::ranges::lower_bound(strangers, expected - clearance, {}, &Peak::frequency);
        for (auto peak = first; peak != strangers.end() && peak->frequency < expected + clearance;
             ++peak) {
            if (own != nullptr && peak->power < stranger_power * own->power) continue;
            clearance = std::min(clearance, std::abs(peak->frequency - expected));
        }
        const double widest =
            2 * std::numbers::pi * std::min(clearance / widths_to_stranger, spacing / 20);
        design.width[k] = std::min(design.width[k], static_cast<float>(widest));
    }
}

}  // namespace teasel
