#include "dsp/wavelet/contour.h"

#include <algorithm>
#include <cmath>

namespace teasel::dsp {
namespace {

const SincInterpolator& sinc() {
    static const SincInterpolator shared(SincInterpolator::max_taps);
    return shared;
}

}  // namespace

Spline Contour::time_curve() const {
    Spline curve{spacing, Series(times.begin(), times.end())};
    scale(curve.knots, static_cast<double>(period) / ticks_per_period);
    return curve;
}

Spline Contour::gain_curve() const {
    Spline curve{spacing, {}};
    for (const int level : levels) curve.knots.push_back(std::pow(10, level * level_step_db / 20));
    return curve;
}

double Contour::mean_period() const noexcept {
    const double ticks = static_cast<double>(times.back()) - times.front();
    return ticks / ticks_per_period * static_cast<double>(period) /
           static_cast<double>(spacing * (times.size() - 1));
}

bool Contour::suits(std::size_t frames) const noexcept {
    const auto usual = static_cast<double>(spacing * ticks_per_period);
    const auto out_of_step = [usual](double time, double next) {
        return next - time < usual / 4 || next - time > 2 * usual;
    };
    return period <= frames && period * periods <= 4 * (frames + Straightener::reach) &&
           std::ranges::adjacent_find(times, out_of_step) == times.end();
}

Straightener::Straightener(const Contour& contour)
    : period_(contour.period),
      periods_(contour.periods),
      times_(contour.time_curve()),
      gains_(contour.gain_curve()) {}

Series Straightener::straighten(std::span<const double> note) const {
    const std::vector<float> source(note.begin(), note.end());
    const double limit = static_cast<double>(note.size()) - reach;
    Series steady(period_ * periods_);
    Series frames(period_);
    Series gains(period_);
    std::vector<float> read(period_);
    std::size_t first = 0;
    std::size_t end = 0;
    for (std::size_t m = 0; m < periods_; ++m) {
        times_.sample(m, frames);
        gains_.sample(m, gains);
        const std::size_t early = std::ranges::lower_bound(frames, double{reach}) - frames.begin();
        const std::size_t late = std::ranges::lower_bound(frames, limit) - frames.begin();
        first += early;
        end += late;
        if (late <= early) continue;
        sinc().read(source.data(), std::span(frames).subspan(early),
                    std::span(read).subspan(early, late - early));
        for (std::size_t n = early; n < late; ++n) steady[m * period_ + n] = read[n] / gains[n];
    }
    if (end < first + period_) return steady;
    for (std::size_t n = first; n-- > 0;) steady[n] = steady[n + period_];
    for (std::size_t n = end; n < steady.size(); ++n) steady[n] = steady[n - period_];
    return steady;
}

// A frame that the contour does not reach repeats the nearest sample, or is silent.
Series Straightener::bend(std::span<const double> steady, std::size_t frames) const {
    std::vector<float> source(steady.size() + 2 * reach);
    Series gains(period_);
    for (std::size_t m = 0; m < periods_; ++m) {
        gains_.sample(m, gains);
        for (std::size_t n = 0; n < period_; ++n) {
            source[reach + m * period_ + n] =
                static_cast<float>(gains[n] * steady[m * period_ + n]);
        }
    }

    Series note;
    note.reserve(frames);
    Series times(period_ + 1);
    Series positions;
    std::vector<float> read;
    for (std::size_t m = 0; m + 1 < periods_; ++m) {
        times_.sample(m, std::span(times).first(period_));
        times.back() = times_.at(static_cast<double>(m + 1));
        positions.clear();
        std::size_t n = 0;
        const double end = std::min(times.back(), static_cast<double>(frames));
        for (std::size_t frame = note.size(); static_cast<double>(frame) < end; ++frame) {
            const auto time = static_cast<double>(frame);
            while (times[n + 1] <= time) ++n;
            const double along = std::max(0.0, (time - times[n]) / (times[n + 1] - times[n]));
            positions.push_back(static_cast<double>(reach + m * period_ + n) + along);
        }
        read.resize(positions.size());
        sinc().read(source.data(), positions, read);
        note.insert(note.end(), read.begin(), read.end());
    }
    note.resize(frames);
    return note;
}

}  // namespace teasel::dsp
