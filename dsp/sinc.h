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

    /// `taps` is 16, which is good to 80 dB up to 0.3 of the rate, or 32, up to 0.41. For `weights`
    /// alone it may be 8, which is good to 60 dB up to 0.2.
    explicit SincInterpolator(int taps);

    /// A read at position p uses the samples from floor(p) − reach + 1 to floor(p) + reach.
    [[nodiscard]] int reach() const noexcept { return taps_ / 2; }

    /// The weights of those samples, for p − floor(p) = `fraction`.
    std::span<const float> weights(double fraction, Taps& storage) const noexcept {
        const double place = fraction * rows;
        const auto row = static_cast<int>(place);
        const auto blend = static_cast<float>(place - row);
        const float* const below = &table_[row * taps_];
        const float* const above = below + taps_;
        for (int tap = 0; tap < taps_; ++tap)
            storage[tap] = below[tap] + blend * (above[tap] - below[tap]);
        return std::span(storage).first(taps_);
    }

    /// out[i] is the signal at `positions[i]`, which may be negative.
    void read(const float* signal, std::span<const double> positions,
              std::span<float> out) const noexcept;

private:
    static constexpr int rows = 128;

    int taps_;
    std::vector<float> table_;  // A row of weights for each of many fractions.
};

}  // namespace teasel::dsp
