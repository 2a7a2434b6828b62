// The comb of tuned noise, 1 / (1 + g z^−L), with a fractional L.
#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/fir.h"
#include "dsp/history.h"
#include "dsp/sinc.h"

namespace teasel::dsp {

struct Comb {
    double period = 0;  ///< L, in frames.
    double gain = 0;    ///< g. Below 0 the peaks are on the harmonics; above, between them.
};

/// Keeps the power of white noise.
class FeedbackComb {
public:
    explicit FeedbackComb(double longest_period) : longest_(longest_period), outputs_(depth()) {}

    [[nodiscard]] Tick process(const Tick& input, Comb comb) noexcept {
        // A period too short for the interpolator drops by octaves, which keeps its peaks.
        double period = std::clamp(comb.period, 1.0, longest_);
        while (period <= sinc_.reach()) period *= 2;
        const auto whole = static_cast<int>(std::ceil(period));
        const bool echoes = comb.gain != 0 && whole + sinc_.reach() <= heard_;
        heard_ = std::min(heard_ + tick_frames, static_cast<int>(depth()));
        if (!echoes) {
            outputs_.push(input.data());
            return input;
        }
        SincInterpolator::Taps storage;
        const auto weights = sinc_.weights(whole - period, storage);

        const auto direct = static_cast<float>(std::sqrt(1 - comb.gain * comb.gain));
        const auto feedback = static_cast<float>(comb.gain);
        float* const now = outputs_.now();
        // A short period reads from this same tick, so each pass settles only a few more frames.
        for (int settled = 0; settled < tick_frames; settled += whole - sinc_.reach()) {
            Tick echo{};
            add_correlation(now - whole - sinc_.reach() + 1, weights, echo);
            for (int n = 0; n < tick_frames; ++n) now[n] = direct * input[n] - feedback * echo[n];
        }
        Tick output;
        std::copy_n(now, tick_frames, output.begin());
        outputs_.advance();
        return output;
    }

    void reset() noexcept { heard_ = 0; }

private:
    [[nodiscard]] std::size_t depth() const noexcept {
        return static_cast<std::size_t>(longest_) + SincInterpolator::max_taps;
    }

    double longest_;
    SincInterpolator sinc_{16};
    History outputs_;
    // Frames that may echo. To clear the older ones at a reset would take microseconds.
    int heard_ = static_cast<int>(depth());
};

}  // namespace teasel::dsp
