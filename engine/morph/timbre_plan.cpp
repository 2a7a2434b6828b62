#include "engine/morph/timbre_plan.h"

#include <algorithm>
#include <cmath>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "engine/timbre/loudness_weight.h"

namespace teasel {
namespace {

using dsp::decibels_of;
using dsp::greater;
using dsp::lesser;
using dsp::octave_count;
using dsp::Octaves;
using dsp::PartialValues;
using dsp::power_of;
using dsp::rising;

static_assert(NoteTimbre::partial_count == PartialValues{}.size());
static_assert(NoteTimbre::noise_hz.size() == octave_count &&
              NoteTimbre::noise_hz[0] == dsp::lowest_octave_hz);

// All in dB.
/// A real partial is raised no further, and a made one does the rest.
constexpr float most_gain = 12;
/// Nor is it raised that much more than the noise, or until its hiss comes nearer to it than this.
constexpr float clean_partial = 22;
constexpr float most_noise_gain = 9;
constexpr float least_noise_gain = -30;
/// How far a real partial may swing above its planned level before its gain gives way.
constexpr float swing = 7;

/// From its true depth, a missing partial or noise would be heard only at the end of the knob's
/// travel.
float morphed(float level, float target, float morph) noexcept {
    const float deepest = 24 + 6 / (morph + 1e-6F);
    return target - (1 - morph) * lesser(target - level, deepest);
}

int lanes_of(const MeasuredNote& note) noexcept {
    return dsp::in_whole_groups(note.count);
}

/// Straight lines between the octaves.
float at_octave(const Octaves& values, float octave) noexcept {
    float value = values[0];
#pragma GCC unroll 8
    for (int n = 1; n < octave_count; ++n) {
        const auto end = static_cast<float>(n);
        value += (values[n] - values[n - 1]) * rising(octave, end - 1, end);
    }
    return value;
}

void bring_to_loudness(const MeasuredNote& note, PartialValues& levels) noexcept {
    PartialValues power{};
    for (int k = 0; k < lanes_of(note); ++k) power[k] = power_of(levels[k]);
    std::fill(power.begin() + note.count, power.begin() + lanes_of(note), 0.0F);
    const float excess = decibels_of(dsp::dot(power, note.weight, note.count));
    for (int k = 0; k < lanes_of(note); ++k) levels[k] -= excess;
}

/// Where a soft note's partials end, its difference from the profile is taken to go on as it was.
/// They end in the hiss, or with a cliff. A gap of one is the instrument's own, as in a clarinet.
void extend_bandwidth(const MeasuredNote& note, const TimbreGoal& goal,
                      PartialValues& difference) noexcept {
    PartialValues clear{};
    for (int k = 0; k < lanes_of(note); ++k) clear[k] = rising(note.level[k] - note.hiss[k], 3, 12);

    const float share = std::min(1.0F, goal.steps);
    float usual = std::max(difference[0], difference[1]);
    const auto presence = [&](int k) {
        const float off = difference[k] - usual;
        // An unknown instrument may well be this dull: the hiss can only make it seem brighter.
        const float believed = goal.generic ? std::max(clear[k], rising(off, 0, -3)) : clear[k];
        return believed * rising(off, -32, -20);
    };
    float own = presence(0);
    for (int k = 0; k < note.count; ++k) {
        const float next = k + 1 < note.count ? presence(k + 1) : 0;
        const float off = difference[k] - usual;
        difference[k] -= share * (1 - std::max(own, next)) * off;
        usual += 0.3F * own * off;
        own = next;
    }
}

/// The paper adds the difference of two envelopes. A real note keeps only part of its own
/// departure from the envelope at another dynamic, and less of it the further that is.
PartialValues levels_at_dynamic(const MeasuredNote& note, const TimbreGoal& goal) noexcept {
    if (goal.steps == 0) return note.level;
    PartialValues levels{};
    for (int k = 0; k < lanes_of(note); ++k) levels[k] = note.level[k] - goal.played.partials[k];
    if (goal.steps > 0) extend_bandwidth(note, goal, levels);

    const float kept = goal.generic ? 1 : std::max(0.4F, 1 - 0.2F * std::abs(goal.steps));
    for (int k = 0; k < lanes_of(note); ++k) levels[k] = goal.wanted.partials[k] + kept * levels[k];
    bring_to_loudness(note, levels);
    return levels;
}

void morph_levels(const MeasuredNote& note, const TimbreGoal& goal,
                  PartialValues& levels) noexcept {
    for (int k = 0; k < lanes_of(note); ++k)
        levels[k] = morphed(levels[k], goal.target.partials[k], goal.morph);
    bring_to_loudness(note, levels);
}

/// `dynamics` equalises the real noise. A morph fades it, since it holds the input's colour and its
/// room. What is then lacking is made.
void plan_noise(const MeasuredNote& note, const TimbreGoal& goal, TimbrePlan& plan) noexcept {
    for (int n = 0; n < octave_count; ++n) {
        const float level = note.noise[n];
        const float by_dynamics = goal.wanted.noise[n] - goal.played.noise[n];
        plan.noise[n] = std::lerp(std::clamp(by_dynamics, least_noise_gain, most_noise_gain),
                                  least_noise_gain, goal.morph);
        const float wanted = goal.morph > 0
                                 ? morphed(level + by_dynamics, goal.target.noise[n], goal.morph)
                                 : level + by_dynamics;
        plan.made_noise[n] = greater(0.0F, power_of(wanted) - power_of(level + plan.noise[n]));
    }
    plan.pulse = std::lerp(goal.wanted.motion.pulse, goal.target.motion.pulse, goal.morph);
}

/// The real partial is used as far as it is clean, since it carries the player's own flutter. Of
/// that, `real_share` is left as a morph goes on to the target's.
void share_out(const MeasuredNote& __restrict note, const PartialValues& __restrict levels,
               const Octaves noise, float real_share, float lead,
               dsp::PartialAims& __restrict aims) noexcept {
    const int lanes = lanes_of(note);
    const float to_real_share = decibels_of(real_share * real_share);
    for (int k = 0; k < lanes; ++k) {
        const float level = note.level[k];
        const float hiss = lesser(note.hiss[k], level);
        const float noise_gain = at_octave(noise, note.octave[k]);
        const float cut = lesser(noise_gain, 0.0F);
        const float clean = greater(levels[k] - clean_partial - hiss, cut);
        const float gain =
            lesser(lesser(levels[k] - level, clean), most_gain + cut) + to_real_share;

        const float wanted = power_of(levels[k]);
        const float real_hiss = power_of(hiss + gain);
        const float real = std::sqrt(greater(0.0F, power_of(level + gain) - real_hiss));
        const float lacking = std::sqrt(greater(0.0F, wanted - real_hiss)) - real;
        const float over_floor = wanted / (wanted + power_of(hiss + noise_gain));

        aims.gain[k] = dsp::amplitude_of(gain);
        aims.made[k] = greater(0.0F, lacking) * over_floor;
        aims.ceiling[k] = dsp::amplitude_of(levels[k] + swing);
        aims.lead[k] = lead * rising(level - hiss, 8, 24) * rising(level - levels[k], -36, -24);
    }
}

}  // namespace

void place_partials(float hz, MeasuredNote& note) noexcept {
    dsp::vectorised([&] {
        for (int k = 0; k < NoteTimbre::partial_count; ++k) {
            const float partial_hz = hz * static_cast<float>(k + 1);
            note.weight[k] = static_cast<float>(loudness_weight(partial_hz));
            note.octave[k] = dsp::doublings_in(partial_hz / dsp::lowest_octave_hz);
        }
    });
}

void measure_levels(const PartialValues& power, float hiss_hz, MeasuredNote& note) noexcept {
    dsp::vectorised([&, noise = note.noise] {
        const float loudness = decibels_of(dsp::dot(power, note.weight, note.count));
        const float to_hiss = decibels_of(hiss_hz);
        const int lanes = lanes_of(note);
        for (int k = 0; k < lanes; ++k) {
            note.level[k] = decibels_of(power[k]) - loudness;
            note.hiss[k] = at_octave(noise, note.octave[k]) + to_hiss;
        }
    });
}

void plan_timbre(const MeasuredNote& note, const TimbreGoal& goal, TimbrePlan& plan) noexcept {
    dsp::vectorised([&] {
        PartialValues levels = levels_at_dynamic(note, goal);
        if (goal.morph > 0) morph_levels(note, goal, levels);
        for (int k = 0; k < lanes_of(note); ++k) levels[k] -= decibels_of(note.body[k]);
        plan_noise(note, goal, plan);
        const float real_share = 1 - goal.morph * goal.morph;
        // Notes that share a partial must keep in step with it, or their sum would swell and beat.
        share_out(note, levels, plan.noise, real_share, goal.chord ? 1 : real_share, plan.partials);
    });

    // These come into play if the pitch falls before the next plan.
    dsp::PartialAims& aims = plan.partials;
    plan.beyond = std::min(1.0F, aims.gain[note.count - 1]);
    std::fill(aims.gain.begin() + note.count, aims.gain.end(), plan.beyond);
    std::fill(aims.made.begin() + note.count, aims.made.end(), 0.0F);
}

void plan_made_note(const MeasuredNote& note, const NoteTimbre& target, TimbrePlan& plan) noexcept {
    PartialValues& made = plan.partials.made;
    dsp::vectorised([&] {
        std::ranges::copy(target.partials, made.begin());
        bring_to_loudness(note, made);
        for (int k = 0; k < lanes_of(note); ++k)
            made[k] = std::sqrt(power_of(made[k]) / note.body[k]);
    });
    std::fill(made.begin() + note.count, made.end(), 0.0F);
    std::ranges::transform(target.noise, plan.made_noise.begin(), power_of);
    plan.pulse = target.motion.pulse;
}

}  // namespace teasel
