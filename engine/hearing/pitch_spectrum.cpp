#include "engine/hearing/pitch_spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "engine/midi/note_numbers.h"

namespace teasel {

PitchSpectrum::PitchSpectrum(double sample_rate, double tuning_hz, double window_seconds)
    : window_(std::lround(window_seconds * sample_rate)),
      fft_(static_cast<int>(std::bit_ceil(window_.size() * 5 / 4))),
      power_(fft_.bins()) {
    const auto frames = static_cast<double>(window_.size());
    for (double n = 0.5; float& weight : window_) {  // Hann
        const double sine = std::sin(std::numbers::pi * n++ / frames);
        weight = static_cast<float>(4 / frames * sine * sine);
    }

    const auto place_of = [&, size = 2.0 * fft_.bins()](double bin) {
        return note_hz(lowest_note + bin / steps, tuning_hz) * size / sample_rate;
    };
    const auto top = static_cast<double>(power_.size() - 1);
    for (int bin = 0; bin < bins && place_of(bin + 0.5) < top; ++bin) {
        const double centre = place_of(bin);
        places_.push_back({.below = static_cast<std::size_t>(centre),
                           .above_share = static_cast<float>(centre - std::floor(centre)),
                           .first = static_cast<std::size_t>(std::ceil(place_of(bin - 0.5))),
                           .end = static_cast<std::size_t>(std::ceil(place_of(bin + 0.5)))});
    }
}

PitchSpectrum::Levels PitchSpectrum::of(std::span<const Decimator> channels) {
    std::ranges::fill(power_, 0.0F);
    for (const Decimator& channel : channels)
        fft_.add(channel.kept().last(window_.size()).data(), window_, power_);

    Levels levels{};
    for (std::size_t bin = 0; bin < places_.size(); ++bin) {
        const auto [below, above_share, first, end] = places_[bin];
        float power = power_[below] + above_share * (power_[below + 1] - power_[below]);
        for (std::size_t n = first; n < end; ++n) power = dsp::greater(power, power_[n]);
        levels[bin] = power;
    }
    dsp::vectorised([&, share = 1 / static_cast<float>(channels.size())] {
        for (float& level : levels)
            level = dsp::greater(dsp::decibels_of(share * level), silent_db);
    });
    return levels;
}

}  // namespace teasel
