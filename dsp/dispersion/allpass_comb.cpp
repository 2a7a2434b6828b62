#include "dsp/dispersion/allpass_comb.h"

#include <algorithm>
#include <cstddef>

namespace teasel::dsp {

void AllpassComb::filter(const AllpassDispersion& design, const float* now, Tick& out) noexcept {
    const State& past = states_[committed_];
    State& next = states_[1 - committed_];

    std::array<double, max_tuner_order + tick_frames> outputs{};
    std::ranges::copy(past.tuner, outputs.begin());
    double* const signal = outputs.data() + max_tuner_order;

    const int order = static_cast<int>(design.tuner.size()) - 1;
    const float* const oldest = now - design.plain_delay - order;
    for (int n = 0; n < tick_frames; ++n) {
        double sum = oldest[n];
        for (int k = order; k > 0; --k) sum += design.tuner[k] * (oldest[n + k] - signal[n - k]);
        signal[n] = sum;
    }
    std::copy_n(outputs.begin() + tick_frames, max_tuner_order, next.tuner.begin());

    std::array<double, 2> last_inputs = {signal[-2], signal[-1]};
    for (std::size_t index = 0; index < design.sections.size(); ++index) {
        const auto [a1, a2] = design.sections[index];
        auto [x2, x1] = last_inputs;
        auto [y2, y1] = last_inputs = past.sections[index];
        for (int n = 0; n < tick_frames; ++n) {
            const double x = signal[n];
            signal[n] = (x2 + a1 * x1 + a2 * (x - y2)) - a1 * y1;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = signal[n];
        }
        next.sections[index] = {y2, y1};
    }

    for (int n = 0; n < tick_frames; ++n) out[n] = static_cast<float>((now[n] - signal[n]) / 2);
}

}  // namespace teasel::dsp
