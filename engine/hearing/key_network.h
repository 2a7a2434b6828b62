// The small neural network that judges one key from the spectra around its partials. The same
// weights serve every key. training/ makes them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/dense_layer.h"
#include "dsp/simd/aligned_vector.h"

namespace teasel {

class KeyNetwork {
public:
    /// How many keys it judges at once, side by side in vector lanes.
    static constexpr int lanes = dsp::dense_cases;

    /// A wide spectrum has the greatest of each three neighbouring bins, for a note out of tune.
    enum Spectrum : std::uint8_t { long_window, short_window, long_wide, short_wide, spectra };

    /// Where an input is read.
    struct Tap {
        int spectrum = 0;
        int hops_back = 0;
        int bins_above = 0;  ///< The key's own pitch.
    };

    /// The inputs are these levels, then the means of these spectra, and then the key's place.
    [[nodiscard]] std::span<const Tap> taps() const noexcept { return model_.taps; }
    [[nodiscard]] std::span<const Tap> means() const noexcept { return model_.means; }

    KeyNetwork();

    /// A row of `lanes` values for each input.
    [[nodiscard]] std::span<float> inputs() noexcept { return values_.front(); }
    /// A row for each answer, as log-odds.
    [[nodiscard]] std::span<const float> answers() noexcept;

private:
    struct Layer {
        std::vector<float> weights;  // A row for each output.
        std::vector<float> biases;
    };

    struct Model {
        std::vector<Tap> taps;
        std::vector<Tap> means;
        std::vector<Layer> layers;
    };

    [[nodiscard]] static Model read_model();
    [[nodiscard]] static const Model& built_in();

    const Model& model_;
    std::vector<dsp::AlignedFloats> values_;  // Before each layer, and after the last.
};

}  // namespace teasel
