#include "engine/morph/note_motion.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

// In seconds.
constexpr float long_ago = 10;
/// Until then a rise or a change of pitch is part of the attack that is under way.
constexpr float attack_seconds = 0.1F;
/// A start is noticed no sooner.
constexpr float start_delay = 0.01F;
constexpr float recent_time = 0.03F;
constexpr float usual_time = 1.5F;

/// A leap in power that no tremolo makes: the same note has been tongued or bowed again.
constexpr float attack_rise = 4;

// In dB.
constexpr float deepest_swell = -12;
constexpr float highest_swell = 6;
/// A real partial dips far, where its parts cancel, but does not peak as far.
constexpr float highest_flutter = 7;

float left_of(const AttackShape& attack, float seconds) noexcept {
    return attack.seconds > 0 ? dsp::power_of(-4.343F * seconds / attack.seconds) : 0;
}

}  // namespace

NoteMotion::NoteMotion(float step_seconds, std::uint32_t seed) noexcept
    : step_seconds_(step_seconds),
      level_(step_seconds, 2 * seed),
      phase_(step_seconds, 2 * seed + 1) {}

void NoteMotion::start(bool under_way) noexcept {
    since_start_ = under_way ? long_ago : start_delay;
    since_slur_ = long_ago;
    recent_loudness_ = usual_loudness_ = swell_ = 0;
    // The bank has yet to fill, which is neither an attack nor a swell.
    settling_ = attack_seconds;
}

void NoteMotion::slur() noexcept {
    if (since_start_ > attack_seconds) since_slur_ = 0;
    settling_ = attack_seconds;
}

void NoteMotion::step(float loudness, int lanes) noexcept {
    lanes_ = lanes;
    level_.step(lanes);
    phase_.step(lanes);

    // What came as a slur may be a note after a short rest.
    const bool may_start = settling_ < 0 || since_slur_ <= attack_seconds;
    if (may_start && loudness > attack_rise * recent_loudness_) start(false);
    since_start_ = std::min(since_start_ + step_seconds_, long_ago);
    since_slur_ = std::min(since_slur_ + step_seconds_, long_ago);
    settling_ = std::max(settling_ - step_seconds_, -usual_time);

    const auto follow = [&](float& mean, float time) {
        mean += step_seconds_ / (step_seconds_ + time) * (loudness - mean);
    };
    follow(recent_loudness_, recent_time);
    follow(usual_loudness_, std::max(0.0F, -settling_));
    swell_ = std::clamp(dsp::decibels_of(loudness) - dsp::decibels_of(usual_loudness_),
                        deepest_swell, highest_swell);
}

void NoteMotion::shape(NoteTimbre& timbre) const noexcept {
    const Motion& motion = timbre.motion;
    const float start = left_of(motion.start, since_start_);
    const float slur = left_of(motion.slur, since_slur_);
    dsp::ByOctave offsets;
    for (std::size_t n = 0; n < offsets.size(); ++n) {
        offsets[n] = start * motion.start.partials[n] + slur * motion.slur.partials[n] +
                     swell_ * motion.swell[n];
    }
    dsp::vectorised([&] {
        const dsp::PartialValues each = dsp::for_each_partial(offsets, lanes_);
        for (int k = 0; k < lanes_; ++k) timbre.partials[k] += each[k];
    });
    for (float& level : timbre.noise)
        level += start * motion.start.noise + slur * motion.slur.noise;
}

void NoteMotion::flutter(const Motion& motion, dsp::PartialAims& aims) const noexcept {
    // Levels that are spread evenly in dB gain this much mean power for each dB² of variance.
    constexpr float gain_by_variance = std::numbers::ln10_v<float> / 20;
    const dsp::Flutter::Motion level = level_.at(motion.level_flutter, lanes_);
    const dsp::Flutter::Motion phase = phase_.at(motion.phase_flutter, lanes_);
    aims.made_across = {};
    dsp::vectorised([&] {
        for (int k = 0; k < lanes_; ++k) {
            const float decibels = level.value[k] - gain_by_variance * level.variance[k];
            const float size =
                aims.made[k] * dsp::amplitude_of(dsp::lesser(decibels, highest_flutter));
            // Turned away from a real partial that it joins, it would cancel that.
            const float quarter = phase.value[k] * (1 - aims.lead[k]) / 4;
            // Half the angle, as a ratio that stays on the unit circle; and then twice that.
            const float scale = 1 / (1 + quarter * quarter);
            const float cosine = (1 - quarter * quarter) * scale;
            const float sine = 2 * quarter * scale;
            aims.made[k] = size * (cosine * cosine - sine * sine);
            aims.made_across[k] = size * 2 * cosine * sine;
        }
    });
}

}  // namespace teasel
