#include "dsp/noise/formant_cells.h"

#include <algorithm>
#include <cmath>

namespace teasel::dsp {

// With z^−1 = (1 − s) / (1 + s), the pair is (1 + s)² over a quadratic in s.
FormantCells::Tuning FormantCells::Tuning::of(PolePair poles, double shift) noexcept {
    const auto [a1, a2] = poles;
    const double at_dc = 1 + a1 + a2;
    const double at_nyquist = 1 - a1 + a2;
    const double centre = std::sqrt(at_dc / at_nyquist);
    return {.cutoff = shift * centre,
            .damping = 2 * (1 - a2) / (at_nyquist * centre),
            .low_share = 1 / at_dc,
            .band_share = 2 * centre / at_dc,
            .high_share = 1 / at_nyquist};
}

FormantCells::Tuning FormantCells::Tuning::towards(const Tuning& next,
                                                   double along) const noexcept {
    const auto between = [along](double from, double to) { return from + along * (to - from); };
    return {.cutoff = between(cutoff, next.cutoff),
            .damping = between(damping, next.damping),
            .low_share = between(low_share, next.low_share),
            .band_share = between(band_share, next.band_share),
            .high_share = between(high_share, next.high_share)};
}

inline double FormantCells::Cell::process(double input, const Tuning& now) noexcept {
    const double feedback = now.damping + now.cutoff;
    const double scale = 1 / (1 + now.cutoff * feedback);
    const double high = scale * (input - (feedback * band_state + low_state));
    const double band = band_state + now.cutoff * high;
    const double low = low_state + now.cutoff * band;
    band_state = 2 * band - band_state;
    low_state = 2 * low - low_state;
    return now.high_share * high + now.band_share * band + now.low_share * low;
}

void FormantCells::start(std::span<const PolePair> pairs) noexcept {
    count_ = std::min(pairs.size(), capacity);
    for (std::size_t n = 0; n < count_; ++n) cells_[n] = {.poles = pairs[n]};
    shift_ = width_ = 0;
}

Tick FormantCells::process(const Tick& input, double shift, double width) noexcept {
    const bool moving = shift != shift_ || width != width_;
    std::array<double, tick_frames> samples{};
    std::ranges::copy(input, samples.begin());

    for (Cell& stored : std::span(cells_).first(count_)) {
        Cell cell = stored;  // A copy stays in registers.
        if (moving) {
            // A step at each tick would buzz in the treble of a dark noise.
            cell.tuning = Tuning::of(cell.poles.widened(width), shift);
            const Tuning from = shift_ == 0 ? cell.tuning : stored.tuning;
            for (double frame = 0; double& sample : samples) {
                sample = cell.process(sample, from.towards(cell.tuning, ++frame / tick_frames));
            }
        } else {
            for (double& sample : samples) sample = cell.process(sample, cell.tuning);
        }
        stored = cell;
    }
    const double gain = width == width_ ? gain_ : unit_power_gain(width);
    const double gain_step = shift_ == 0 ? 0 : (gain - gain_) / tick_frames;
    gain_ = gain;
    shift_ = shift;
    width_ = width;

    Tick output;
    for (int n = 0; n < tick_frames; ++n)
        output[n] = static_cast<float>((gain - gain_step * (tick_frames - 1 - n)) * samples[n]);
    return output;
}

// Multiplies the cells out, then runs Levinson's recursion backwards to the prediction error.
double FormantCells::unit_power_gain(double width) const noexcept {
    std::array<double, 2 * capacity + 1> polynomial{1};
    for (const Cell& cell : std::span(cells_).first(count_)) {
        const auto [a1, a2] = cell.poles.widened(width);
        for (std::size_t n = 2 * count_; n > 1; --n) {
            polynomial[n] += a1 * polynomial[n - 1] + a2 * polynomial[n - 2];
        }
        polynomial[1] += a1;
    }

    double error = 1;
    for (std::size_t order = 2 * count_; order > 0; --order) {
        const double reflection = polynomial[order];
        const double kept = 1 - reflection * reflection;
        if (kept <= 0) break;  // By rounding alone.
        error *= kept;
        const auto higher = polynomial;
        for (std::size_t n = 1; n < order; ++n) {
            polynomial[n] = (higher[n] - reflection * higher[order - n]) / kept;
        }
    }
    return std::sqrt(error);
}

}  // namespace teasel::dsp
