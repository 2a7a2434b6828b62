#include "engine/morph/moved_note.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/partials/cycle.h"
#include "dsp/simd/vectorised.h"

namespace teasel {

MovedNote::MovedNote(double sample_rate, int channels)
    : sample_rate_(static_cast<float>(sample_rate)), channels_(channels) {}

int MovedNote::partials_of(float hz) const noexcept {
    return static_cast<int>(std::min<double>(NoteTimbre::partial_count,
                                             dsp::highest_partial_frequency * sample_rate_ / hz));
}

void MovedNote::plan(float hz, const NoteTimbre& target, const NoteMotion& motion,
                     const TargetBodies& bodies, float speed) noexcept {
    note_.count = std::max(1, partials_of(hz));
    place_partials(hz, note_);
    bodies.follow_gains(hz, note_.count, target.motion, 1, sounding_ ? speed : 1, note_.body);
    plan_made_note(note_, target, plan_);

    // The flutter moves power between the partials. The loudness is the player's.
    dsp::PartialAims& aims = plan_.partials;
    motion.flutter(target.motion, aims);
    dsp::vectorised([&] {
        dsp::PartialValues power;
        for (int k = 0; k < std::ssize(power); ++k) {
            power[k] = note_.body[k] *
                       (aims.made[k] * aims.made[k] + aims.made_across[k] * aims.made_across[k]);
        }
        const float trim =
            1 / std::sqrt(dsp::dot(power, note_.weight, note_.count) + dsp::least_power);
        for (int k = 0; k < std::ssize(power); ++k) {
            aims.made[k] *= trim;
            aims.made_across[k] *= trim;
        }
    });

    if (std::exchange(sounding_, true)) return;
    for (dsp::PartialShaper& shaper : channels_) {
        shaper.reset();
        shaper.align(aims);
    }
}

void MovedNote::add(int channel, float hz, const dsp::PartialValues& weights,
                    dsp::PartialShaper::Step step, Scratch& scratch, dsp::Resonance& sum) noexcept {
    if (!sounding_) return;
    scratch.silent.resize(partials_of(hz));
    if (scratch.silent.count == 0) return;
    dsp::set_harmonics(scratch.silent, 2 * std::numbers::pi_v<float> * hz / sample_rate_, 1);
    step.trim = 1;
    channels_[channel].listen({&scratch.silent});
    channels_[channel].shape({&scratch.silent}, plan_.partials, weights, step, scratch.work, sum);
}

}  // namespace teasel
