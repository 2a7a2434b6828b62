#include "dsp/pitch/harmonic_salience.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <numbers>

#include "dsp/fir.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

using std::numbers::pi;

/// The shortest window's rate is at most this, and more than half of it.
constexpr double highest_rate = 19200;
constexpr double window_periods = 6;
constexpr int highest_partial = 13;

/// A half-band low-pass: its centre is 1/2, and these lie 1, 3, 5 and 7 samples to either side.
constexpr std::array half_band{0.3072F, -0.0769F, 0.0246F, -0.0049F};
constexpr int half_band_reach = 7;

/// Shifts `to` by `count` new samples, made from twice as many at the end of `from`.
void halve(std::span<const float> from, int count, std::span<float> to) noexcept {
    std::ranges::copy(to.subspan(count), to.begin());
    const float* centre = &from.back() - half_band_reach - 2 * (count - 1);
    for (float& sample : to.last(count)) {
        sample = centre[0] / 2;
        for (int i = 0; i < std::ssize(half_band); ++i)
            sample += half_band[i] * (centre[-2 * i - 1] + centre[2 * i + 1]);
        centre += 2;
    }
}

/// Higher frequencies count less, as they do to the ear.
double tilt_at(double hz) {
    return std::pow(hz + 230, -0.3);
}

/// Composite numbers count half: a pitch shares those partials with the notes that lie above it.
double partial_weight(int number, double hz) {
    const bool prime = number <= 3 || (number % 2 != 0 && number % 3 != 0);
    return (prime ? 1 : 0.5) * tilt_at(number * hz);
}

/// The template of the pitch `hz`, over bins that lie `spacing` apart. Each partial's peak is
/// balanced by the valleys beside it, so that a smooth spectrum scores nothing.
std::vector<double> pitch_template(double hz, double spacing, int bins) {
    std::vector<double> weights(bins);
    for (int k = 1; k <= highest_partial; ++k) {
        // A wider peak would take the resonance of an "s" for a high note.
        const double width = std::min(0.25, 100 / hz + 0.01 * k);
        // Near the top bin both valleys are cut short, or a slope would score.
        const double reach = std::min(1 - width, bins * spacing / hz - k);
        if (reach < 2 * width) break;
        const int first = static_cast<int>((k - reach) * hz / spacing) + 1;
        const int end = std::min(bins, static_cast<int>((k + reach) * hz / spacing) + 1);
        std::vector<double> lobes;
        double peak = 0;
        double valleys = 1e-30;
        for (int bin = first; bin < end; ++bin) {
            const double beyond = std::abs(bin * spacing / hz - k) - width;
            lobes.push_back(-std::sin(pi * beyond / (beyond < 0 ? 2 * width : reach - width)));
            (beyond < 0 ? peak : valleys) += std::abs(lobes.back());
        }
        const double weight = partial_weight(k, hz);
        for (int bin = first; const double lobe : lobes)
            weights[bin++] += weight * lobe * (lobe > 0 ? 1 : peak / valleys);
    }
    double power = 1e-30;
    for (const double weight : weights) power += weight > 0 ? weight * weight : 0;
    for (double& weight : weights) weight /= std::sqrt(power);
    return weights;
}

}  // namespace

HarmonicSalience::HarmonicSalience(double sample_rate, int channels) {
    std::size_t halvings = 0;
    for (; sample_rate * hop_samples / hop_ > highest_rate; hop_ *= 2) ++halvings;

    for (bool longest = false; !longest; ++halvings) {
        const double rate = std::ldexp(sample_rate, -static_cast<int>(halvings));
        longest = window_size * PitchGrid::hz(0) > 3 * rate;
        scales_.push_back(design(rate, scales_.empty(), longest));
        scales_.back().halvings = halvings;
        scales_.back().every = std::max(1, (1 << scales_.size()) / 4);
    }
    for (std::size_t n = 0; n < halvings; ++n) {
        const int size = std::max(window_size, (hop_ >> n) + 2 * half_band_reach);
        rates_.emplace_back(channels, std::vector<float>(size));
    }

    // It falls quickly at the end, so that a new note is heard sooner.
    constexpr int fall = window_size / 4;
    for (int n = 0; n < window_size; ++n) {
        const double rise =
            std::min((n + 0.5) / (window_size - fall), (window_size - n - 0.5) / fall);
        window_[n] = static_cast<float>(std::sin(pi / 2 * rise));
    }
}

// Each pitch is shared between the two scales whose windows are nearest to its own.
HarmonicSalience::Scale HarmonicSalience::design(double rate, bool shortest, bool longest) {
    const double home = PitchGrid::place(window_periods * rate / window_size);
    const auto cell = [&](double octaves) {
        return std::clamp(static_cast<int>(std::ceil(home + octaves * PitchGrid::octave)), 0,
                          PitchGrid::size);
    };
    Scale scale;
    scale.cells = {longest ? 0 : cell(-1), shortest ? PitchGrid::size : cell(1)};
    const int row =
        (scale.cells.end - scale.cells.first + tick_frames - 1) / tick_frames * tick_frames;
    scale.salience.resize(row);
    scale.templates.resize(bins * scale.salience.size());

    const double spacing = rate / (2 * window_size);
    for (int bin = 0; bin < bins; ++bin) {
        const double hz = bin * spacing;
        scale.tilt[bin] = static_cast<float>(tilt_at(hz) * hz / std::hypot(hz, 30));
    }
    for (int n = scale.cells.first; n < scale.cells.end; ++n) {
        const bool alone = n > home ? shortest : longest;
        const double share = alone ? 1 : 1 - std::abs(n - home) / PitchGrid::octave;
        const std::vector<double> weights = pitch_template(PitchGrid::hz(n), spacing, bins);
        for (int bin = 0; bin < bins; ++bin)
            scale.templates[bin * row + n - scale.cells.first] =
                static_cast<float>(share * weights[bin]);
    }
    return scale;
}

bool HarmonicSalience::listen(std::span<const History> input) noexcept {
    for (std::size_t channel = 0; channel < input.size(); ++channel) {
        std::vector<float>& whole = rates_.front()[channel];
        if (filled_ == 0) std::ranges::copy(std::span(whole).subspan(hop_), whole.begin());
        std::memcpy(&whole[whole.size() - hop_ + filled_], input[channel].now(), sizeof(Tick));
    }
    filled_ += tick_frames;
    if (filled_ < hop_) return false;

    filled_ = 0;
    vectorised([&] {
        for (std::size_t channel = 0; channel < input.size(); ++channel) {
            for (std::size_t n = 1; n < rates_.size(); ++n)
                halve(rates_[n - 1][channel], hop_ >> n, rates_[n][channel]);
        }
    });
    for (Scale& scale : scales_) scale.age = std::min(scale.age + 1, scale.every);
    return true;
}

const PitchGrid::Values& HarmonicSalience::measure() noexcept {
    sum_ = {};
    for (Scale& scale : scales_) {
        vectorised([&] {
            if (scale.age == scale.every) measure(scale);
            for (int n = scale.cells.first; n < scale.cells.end; ++n)
                sum_[n] += scale.salience[n - scale.cells.first];
        });
    }
    return sum_;
}

void HarmonicSalience::measure(Scale& scale) noexcept {
    scale.age = 0;
    std::array<float, bins> levels{};
    for (const std::vector<float>& signal : rates_[scale.halvings])
        fft_.add(&signal[signal.size() - window_size], window_, levels);
    // The root of the amplitude lets faint partials count, and keeps a formant from outvoting them.
    for (int bin = 0; bin < bins; ++bin)
        levels[bin] = scale.tilt[bin] * std::sqrt(std::sqrt(levels[bin]));
    Tick squares{};
    for (int first = 0; first < bins; first += tick_frames) {
        for (int n = 0; n < tick_frames; ++n) squares[n] += levels[first + n] * levels[first + n];
    }
    const float unit = 1 / std::sqrt(total(squares) + 1e-30F);
    for (float& level : levels) level *= unit;

    std::ranges::fill(scale.salience, 0.0F);
    add_correlation(scale.templates.data(), levels, scale.salience, scale.salience.size());
}

}  // namespace teasel::dsp
