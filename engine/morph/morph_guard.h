// Fades the morph out while the resonators do not match the input, as at a wrong or ended note.
#pragma once

#include <algorithm>

#include "dsp/decibels.h"
#include "dsp/tick.h"

namespace teasel {

/// A false partial is silent at unit gain, since the noise holds its opposite. At any other gain it
/// would be heard.
class MorphGuard {
public:
    struct Powers {
        float input = 0;
        float noise = 0;
        float bank = 0;  ///< The sum over the resonators.
    };

    explicit MorphGuard(double sample_rate) noexcept
        : tick_seconds_(static_cast<float>(dsp::tick_frames / sample_rate)) {}

    void reset() noexcept {
        recent_ = {};
        usual_noise_ = share_ = 0;
    }

    /// Ends a tick.
    void listen(const Powers& now) noexcept {
        const float speed = tick_seconds_ / power_time;
        recent_.input += speed * (now.input - recent_.input);
        recent_.noise += speed * (now.noise - recent_.noise);
        recent_.bank += speed * (now.bank - recent_.bank);

        // The noise leaps at a wrong note, and while the pitch of a new one is being found.
        const float noise = std::min(1.0F, recent_.noise / (recent_.input + dsp::least_power));
        usual_noise_ += tick_seconds_ / usual_time * (std::min(noise, most_usual) - usual_noise_);
        const float in_tune = dsp::rising(noise - usual_noise_, 0.45F, 0.15F);
        // Resonators ring on after a sudden end.
        const float backed = std::min(1.0F, 3 * recent_.input / (recent_.bank + dsp::least_power));
        share_ += tick_seconds_ / share_time * (in_tune * backed - share_);
    }

    /// How much of the morph to apply, from 0 to 1.
    [[nodiscard]] float share() const noexcept { return share_; }

private:
    // Time constants, in seconds.
    static constexpr float share_time = 0.0025F;
    static constexpr float power_time = 0.008F;
    static constexpr float usual_time = 0.3F;
    static constexpr float most_usual = 0.3F;

    float tick_seconds_;
    Powers recent_;
    float usual_noise_ = 0;  // As a share of the input.
    float share_ = 0;
};

}  // namespace teasel
