// Reads a signal between its samples, through a Kaiser-windowed sinc.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace teasel::dsp {

class SincInterpolator {
public:
    static constexpr int max_taps = 32;
    using Taps = std::array<float, max_taps>;

    /// `taps` is 16, which is good to 80 dB up to 0.3 of the rate, or 32, up to 0.41.
    explicit SincInterpolator(int taps);

    /// A read at position p uses the samples from floor(p) − reach + 1 to floor(p) + reach.
    [[nodiscard]] int reach() const noexcept { return taps_ / 2; }

    /// The weights of those samples, for p − floor(p) = `fraction`.
    std::span<const float> weights(double fraction, Taps& storage) const noexcept;

    /// out[i] is the signal at `positions[i]`, which may be negative.
    void read(const float* signal, std::span<const double> positions,
              std::span<float> out) const noexcept;

private:
    int taps_;
    std::vector<float> table_;  // A row of weights for each of many fractions.
};

}  // namespace teasel::dsp
