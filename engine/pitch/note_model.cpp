#include "engine/pitch/note_model.h"

#include <algorithm>
#include <numeric>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel {
namespace {

using dsp::greatest;
using dsp::PitchGrid;
using dsp::total;

// How often each thing happens, in a second. Starts and ends are made rarer than they are, since
// neighbouring hops hear much the same sound and would count its accidents twice.
constexpr float slide_rate = 20;
constexpr float jump_rate = 6;
constexpr float start_rate = 0.02F;
constexpr float end_rate = 0.02F;
constexpr float cue_rate = 10;

/// What a second of evidence is worth: the decibels of likelihood for a score of 1.
constexpr float decibels_per_score = 32600;

/// Each cell keeps most of its value, takes `share` of each neighbour's, and gains `everywhere`.
PitchGrid::Values slid(const PitchGrid::Values& values, float share, float everywhere) noexcept {
    PitchGrid::Values out;
    out.front() = values.front() + everywhere;
    out.back() = values.back() + everywhere;
    for (int n = 1; n + 1 < PitchGrid::size; ++n)
        out[n] = (1 - 2 * share) * values[n] + share * (values[n - 1] + values[n + 1]) + everywhere;
    return out;
}

template <typename States>
void multiply(States& states, const States& other) noexcept {
    for (int n = 0; n < PitchGrid::size; ++n) states.pitches[n] *= other.pitches[n];
    states.rest *= other.rest;
    const float scale = 1 / (total(states.pitches) + states.rest + dsp::least_power);
    for (float& weight : states.pitches) weight *= scale;
    states.rest *= scale;
}

}  // namespace

NoteModel::NoteModel(double hop_seconds, int hindsight)
    : hop_seconds_(static_cast<float>(hop_seconds)), hops_(hindsight + 1) {}

void NoteModel::step(const NoteEvidence& evidence) noexcept {
    dsp::vectorised([&] {
        const States& before = hop(0).weights;
        newest_ = (newest_ + 1) % hops_.size();
        Hop& now = hops_[newest_];
        now.cued_cell = evidence.cued_cell;
        now.to_cue = evidence.cue_trust * cue_rate * hop_seconds_;

        const float best = std::max(evidence.rest, greatest(evidence.pitches));
        const float scale = decibels_per_score * hop_seconds_;
        for (int n = 0; n < PitchGrid::size; ++n)
            now.likelihood.pitches[n] = dsp::power_of(scale * (evidence.pitches[n] - best));
        now.likelihood.rest = dsp::power_of(scale * (evidence.rest - best));

        now.weights = forward(before, now);
        now.guess = guess(now.weights);
        if (--revised_ <= 0) revise();
    });
}

void NoteModel::expect(int cell, float trust) noexcept {
    States& weights = hops_[newest_].weights;
    weights.pitches[cell] += trust * weights.rest;
    weights.rest *= 1 - trust;
    hops_[newest_].guess = guess(weights);
}

NoteModel::States NoteModel::forward(const States& before, const Hop& next) const noexcept {
    const float sounding = 1 - before.rest;
    const float to_any = hop_seconds_ * (jump_rate * sounding + start_rate * before.rest);
    States after{slid(before.pitches, hop_seconds_ * slide_rate, to_any / PitchGrid::size),
                 before.rest + hop_seconds_ * end_rate * sounding};
    after.pitches[next.cued_cell] += next.to_cue;
    multiply(after, next.likelihood);
    return after;
}

// `after` is how well each state of the next hop explains all that follows it.
NoteModel::States NoteModel::backward(States after, const Hop& next) const noexcept {
    multiply(after, next.likelihood);
    const float any = hop_seconds_ * (1 - after.rest) / PitchGrid::size;
    const float cued = next.to_cue * after.pitches[next.cued_cell];
    return {slid(after.pitches, hop_seconds_ * slide_rate,
                 jump_rate * any + cued + hop_seconds_ * end_rate * after.rest),
            after.rest + start_rate * any + cued};
}

// One backward pass serves the oldest third of the hops.
void NoteModel::revise() noexcept {
    const int oldest = static_cast<int>(hops_.size()) - 1;
    revised_ = oldest / 3 + 1;
    States future;
    future.pitches.fill(1);
    for (int ago = 1; ago <= oldest; ++ago) {
        future = backward(future, hop(ago - 1));
        if (ago <= oldest - revised_) continue;
        States both = future;
        multiply(both, hop(ago).weights);
        hop(ago).guess = guess(both);
    }
}

NoteGuess NoteModel::guess(const States& weights) noexcept {
    const int cell = dsp::cell_with(weights.pitches, greatest(weights.pitches));
    const auto [first, end] = dsp::Cells::around(cell, PitchGrid::semitone);
    const float own = std::reduce(&weights.pitches[first], weights.pitches.data() + end);
    return {cell, 1 - weights.rest, own / (total(weights.pitches) + dsp::least_power)};
}

}  // namespace teasel
