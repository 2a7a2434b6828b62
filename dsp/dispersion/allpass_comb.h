// Runs the inverse comb (1 − H) / 2 around an allpass dispersion filter.
#pragma once

#include <array>

#include "dsp/dispersion/allpass_dispersion.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// In double, because the poles of a low string crowd around 0 Hz. Its state belongs to one design.
class AllpassComb {
public:
    /// Comes to rest, as it must before it runs another design.
    void restart() noexcept { states_[committed_] = {}; }

    /// `now` is the input at the start of the tick, after its past as far back as the plain delay
    /// and the tuner's order reach.
    void filter(const AllpassDispersion& design, const float* now, Tick& out) noexcept;

    /// Commits the last `filter`.
    void advance() noexcept { committed_ = 1 - committed_; }

private:
    /// The last outputs of each stage, oldest first. They are the next stage's last inputs too.
    struct State {
        std::array<double, max_tuner_order> tuner{};
        std::array<std::array<double, 2>, max_dispersion_sections> sections{};
    };

    std::array<State, 2> states_;
    int committed_ = 0;
};

}  // namespace teasel::dsp
