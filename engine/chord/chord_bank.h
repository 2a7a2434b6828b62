// Extracts the partials of a chord, with one resonator for each.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dsp/partials/resonators.h"
#include "dsp/ramp.h"
#include "dsp/tick.h"
#include "engine/chord/voices.h"
#include "engine/parts/banked_note.h"

namespace teasel {

/// All the resonators are driven by one error signal: the input less their sum. That loop is stable
/// at any frequencies, and a partial that two notes share is divided between them, not taken twice.
class ChordBank {
public:
    using Weights = std::array<float, StringDesign::most_partials>;

    /// Partials whose notch is narrower than `least_width` are left out.
    explicit ChordBank(double sample_rate, float least_width = 0);

    /// Makes each string's notches start wide at a strike, and narrow as it ages.
    void widen_at_strikes() noexcept { widens_ = true; }

    /// Clears the resonators, and tunes them to `chord` with no fades.
    void restart(const Chord& chord, const Voices& voices) noexcept;
    /// Fades in new strings, fades out those that have left `chord`, and retunes the rest.
    void follow(const Chord& chord, const Voices& voices) noexcept;
    /// Only retunes: moves the strings that are in `chord` to their pitches there.
    void bend(const Chord& chord) noexcept;
    /// For time that runs backwards, and has reached `frame`. A string's sound then stops dead at
    /// its onset, and its ringing would be heard before it. Call this after `cancel` to damp that.
    void damp_stopped(std::int64_t frame) noexcept;

    /// Two resonators on one shared partial can grow large in opposite phase. They cancel in the
    /// sum, but not once each has its own gain. So call this every tick while the morph stage is in
    /// use.
    void damp_opposed() noexcept;

    /// Begins a tick.
    void prepare() noexcept;
    /// Returns `input` less the partials.
    dsp::Tick cancel(const dsp::Tick& input) noexcept;
    void advance() noexcept;

    // These two are valid after `cancel`.
    /// What the strings have taken, as far as their notes are in doubt.
    [[nodiscard]] dsp::Tick doubtful() const noexcept;
    /// Σ weights[k − 1] · partial k, over all strings, as far as their notes are sure. The weights
    /// after the first `reach` are 0.
    [[nodiscard]] dsp::Tick sum(const Weights& weights,
                                int reach = StringDesign::most_partials) const noexcept;
    /// The partials of every string but one. Valid after `cancel`.
    [[nodiscard]] dsp::Tick all_but(std::uint32_t strike) const noexcept;
    [[nodiscard]] BankedTone tone() noexcept;

private:
    struct String {
        std::uint32_t strike = 0;
        std::uint32_t revision = 0;
        float hz = 0;
        float design_hz = 0;  // The pitch that `frequency` is for.
        std::int64_t struck_at = 0;
        std::int64_t age = 0;  // In ticks since then.
        int audible = 0;       // How many resonators lie below Nyquist.
        int velocity = 0;
        bool held = false;
        dsp::Ramp sureness;
        int ticks_to_go = 0;  // Until its fade in or out is complete.
        bool leaving = false;
        bool retuned = false;  // Since `sum.response` was worked out.
        float overshoot = 0;   // Means for `damp_stopped`.
        float power = 0;
        dsp::Resonance sum;
        StringDesign::Notches frequency{};
        StringDesign::Notches angle{};
        StringDesign::Notches width{};
        dsp::PartialValues loss{};  // The damping in each tick, set by `damp_opposed`.
        dsp::Resonators resonators;
    };

    void retire_if_leaping(const Voice& voice, const StringDesign& design) noexcept;
    [[nodiscard]] String& string_for(std::uint32_t strike) noexcept;
    void take_design(String& string, const StringDesign& design) const noexcept;
    void tune(String& string, float hz) const noexcept;
    [[nodiscard]] float widening(const String& string) const noexcept;
    void mark_opposed(String& one, String& other) const noexcept;
    void ramp_drive(String& string) const noexcept;
    [[nodiscard]] dsp::Slide level_of(const String& string) const noexcept;
    static void add(dsp::Slide level, const dsp::Resonance& part, dsp::Resonance& total) noexcept;

    float tick_seconds_;
    int fade_ticks_;
    int sureness_ticks_;
    float least_width_;
    float opposed_loss_;
    bool widens_ = false;
    unsigned turn_ = 0;  // Counts through the pairs of strings.
    std::vector<String> strings_;
    std::array<BankedNote, note_slots> notes_;
    dsp::Resonance loop_;
    std::optional<dsp::Resonance> doubtful_;
    float last_direct_ = 0;
    dsp::Tick error_{};
};

}  // namespace teasel
