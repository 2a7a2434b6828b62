// Turns the settings into linear gains, and ramps them so that no change clicks.
#pragma once

#include <array>

#include "dsp/partials/partial_bank.h"
#include "dsp/ramp.h"
#include "dsp/tick.h"
#include "engine/config.h"
#include "engine/parameters.h"

namespace teasel {

/// The gains of the partials relative to the tone as a whole.
struct PartialGains {
    static constexpr int size = dsp::PartialBank::capacity;

    alignas(64) std::array<float, size> partial;  ///< From `partial.N` and `brightness`.
    std::array<float, named_partials> cut;        ///< The share of nearby noise to cut with each.
    int reach = 0;      ///< The highest partial whose gain is not 1. `brightness` reaches them all.
    bool cuts = false;  ///< Whether any of `cut` is above 0.

    [[nodiscard]] bool flat() const noexcept { return reach == 0; }
    bool operator==(const PartialGains&) const = default;
};

/// The gain of a partial that has no number: `tone`, and whatever `odd` and `even` agree on.
[[nodiscard]] float unnumbered_decibels(const Settings& settings) noexcept;

class Gains {
public:
    /// Starts at `settings`, with no ramp.
    Gains(const Settings& settings, double sample_rate) noexcept;

    /// Sets where the ramps lead.
    void aim_at(const Settings& settings) noexcept;
    /// Moves the ramps on by one tick. Call it before the tick is processed.
    void step() noexcept;

    /// At the start and at the end of the tick.
    [[nodiscard]] const PartialGains& partials_from() const noexcept {
        return moving_ ? from_ : to_;
    }
    [[nodiscard]] const PartialGains& partials_to() const noexcept { return to_; }
    [[nodiscard]] bool partials_moving() const noexcept { return moving_; }

    /// Whether any part has a gain of its own, or lately had. Otherwise none need be extracted.
    [[nodiscard]] bool tell_parts_apart() const noexcept { return ticks_to_neutral_ > 0; }

    enum Scalar : int {
        tone,
        odd,
        even,
        unnumbered,
        noise,
        unpitched,
        resynth,
        wet,
        output,
        noise_guard,
        // Not gains, but ramped with them, in the units of their parameters.
        noise_tuned,
        noise_pitch,
        noise_formant,
        noise_focus,
        noise_adaptive,
        noise_model,
        dynamics,
        keep_loudness,
        morph,
        blend,
        scalar_count
    };
    /// A gain across this tick. `odd` and `even` are at most 1: any boost, and any cut that they
    /// share, is moved into `tone`.
    [[nodiscard]] dsp::Slide operator[](Scalar gain) const noexcept {
        return gain <= even ? balance_[gain] : ramps_[gain].slide();
    }

private:
    void balance() noexcept;

    int ramp_ticks_;
    int linger_ticks_;
    std::array<float, scalar_count> targets_{};
    std::array<dsp::Ramp, scalar_count> ramps_;
    std::array<dsp::Slide, even + 1> balance_{};

    PartialGains from_{};
    PartialGains to_{};
    PartialGains target_{};
    int ticks_left_ = 0;
    int ticks_to_rest_ = 0;  // Until the ramps of the scalars end.
    bool moving_ = false;
    bool neutral_ = true;  // At the end of the ramps.
    int ticks_to_neutral_ = 0;
};

}  // namespace teasel
