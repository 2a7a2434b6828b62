// The sinusoids of a note's partials across one tick, for any number of banks to share.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/partials/resonators.h"
#include "dsp/tick.h"

namespace teasel::dsp {

/// Time is counted from the middle of the tick. A cosine is then even and a sine odd, so half a
/// tick of each serves for all of it.
class Harmonics {
public:
    /// At ½, 1½, 2½… frames from the middle. The last is the start of the next tick.
    static constexpr int times = tick_frames / 2 + 1;

    /// Of `Resonators::group` partials, side by side: the cosines, and then the sines.
    struct alignas(64) Group {
        std::array<std::array<std::array<float, Resonators::group>, times>, 2> parts;
    };

    /// The real and imaginary parts of each partial's state, in the middle of the tick.
    struct alignas(64) Amplitudes {
        std::array<Resonators::Values, 2> parts{};
    };

    /// Begins a tick, with partials 1 to `wanted`, or as many of them as lie below Nyquist.
    void tune(double period, int wanted) noexcept;

    [[nodiscard]] int count() const noexcept { return count_; }
    [[nodiscard]] double period() const noexcept { return period_; }
    /// The fundamental, in radians a frame.
    [[nodiscard]] float step() const noexcept { return step_; }

    // These do what their namesakes for `Resonators` do, at half the cost, and read no `cosine` or
    // `sine`. The bank has no more than `count` resonators.
    void turn_to_middle(const Resonators& bank, Amplitudes& middle) const noexcept;
    [[nodiscard]] Tick ringing_of(const Resonators& bank, const Amplitudes& middle,
                                  std::span<const float> weights) const noexcept;
    [[nodiscard]] Tick response_of(const Resonators& bank,
                                   std::span<const float> weights) const noexcept;
    /// It uses `middle` up.
    void excite(Resonators& bank, Amplitudes& middle, const Tick& input) const noexcept;

private:
    std::vector<Group> groups_ = std::vector<Group>(Resonators::capacity / Resonators::group);
    int count_ = 0;
    int ticks_kept_ = 0;
    double period_ = 0;
    float step_ = 0;
};

}  // namespace teasel::dsp
