#include "engine/morph/target_bodies.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <span>

#include "dsp/decibels.h"
#include "dsp/ramp.h"
#include "dsp/simd/vectorised.h"
#include "engine/parts/separation.h"
#include "engine/timbre/profile_data.h"

namespace teasel {
namespace {

/// How much of a partial's power its quickest flutter moves to either side of it, where the body
/// has another gain.
dsp::ByOctave sideband_share(const Motion& motion) noexcept {
    constexpr float nepers_per_decibel = 0.1151F;
    dsp::ByOctave shares;
    for (std::size_t n = 0; n < shares.size(); ++n) {
        const float level = nepers_per_decibel * motion.level_flutter.back()[n];
        const float phase = motion.phase_flutter.back()[n];
        const float variance = level * level + phase * phase;
        shares[n] = variance / (1 + variance);
    }
    return shares;
}

}  // namespace

bool TargetBodies::Target::rings() const noexcept {
    return share.to > 0 && !profile->body_response.empty();
}

TargetBodies::TargetBodies(double sample_rate, int channels) : sample_rate_(sample_rate) {
    for (Target& target : targets_) target.channels.resize(channels);
}

void TargetBodies::reset() noexcept {
    for (Target& target : targets_) {
        target.profile = nullptr;
        target.share = {};
    }
}

void TargetBodies::choose(const Timbres& timbres, const Timbres* leaving, float leaving_share,
                          float blend) noexcept {
    const auto fade = [&](Target& target, SharedProfile Timbres::* role, float share) {
        if (leaving_share <= 0 || leaving->*role == timbres.*role) {
            give(target, *(timbres.*role), share);
        } else {
            give(target, *((leaving_share > 0.5F ? *leaving : timbres).*role),
                 share * dsp::eased(std::abs(2 * leaving_share - 1)));
        }
    };
    fade(targets_[0], &Timbres::target, 1 - blend);
    fade(targets_[1], &Timbres::second_target, blend);
}

// A body that has no share is not run, so it starts again from silence.
void TargetBodies::give(Target& target, const Profile& profile, float share) const noexcept {
    if (share > 0 && (target.profile != &profile || target.share.rests_at(0))) {
        target.channels.front().tune(profile.data.body, sample_rate_);
        for (dsp::Body& body : std::span(target.channels).subspan(1))
            body = target.channels.front();
    }
    target.profile = &profile;
    target.share.move_to(share);
}

float TargetBodies::gain_at(float hz, float depth) const noexcept {
    std::complex<float> gain = 1;
    for (const Target& target : targets_) {
        if (target.rings()) gain += depth * target.share.to * target.profile->body_response.at(hz);
    }
    return gain.real() * gain.real() + gain.imag() * gain.imag();
}

void TargetBodies::follow_gains(float hz, int count, const Motion& motion, float depth, float speed,
                                dsp::PartialValues& means) const noexcept {
    // A partial in a null is not raised without end, and one that leaves it does not burst out.
    constexpr float least_gain = 0.25F;
    constexpr float highest_peak = 4;
    constexpr float sideband_hz = 16;
    dsp::PartialValues gains = dsp::ones;
    if (depth > 0 && std::ranges::any_of(targets_, &Target::rings)) {
        const dsp::PartialValues spread = dsp::for_each_partial(sideband_share(motion), count);
        for (int k = 0; k < count; ++k) {
            const float centre = hz * static_cast<float>(k + 1);
            const float sides = gain_at(std::abs(centre - sideband_hz), depth) +
                                gain_at(centre + sideband_hz, depth);
            gains[k] = (1 - spread[k]) * gain_at(centre, depth) + spread[k] * sides / 2;
        }
    }
    dsp::vectorised([&] {
        for (int k = 0; k < std::ssize(means); ++k) {
            means[k] = dsp::greater(means[k] + speed * (gains[k] - means[k]),
                                    dsp::greater(gains[k] / highest_peak, least_gain));
        }
    });
}

dsp::Tick TargetBodies::ring(int channel, dsp::Run run, const dsp::Tick& tone) noexcept {
    dsp::Tick added{};
    for (Target& target : targets_) {
        dsp::Body& body = target.channels[channel];
        if (target.share.rests_at(0) || body.empty()) continue;
        dsp::Tick rung = tone;
        body.ring(std::span(rung).subspan(run.first, run.count));
        add_weighted(rung, target.share, added);
    }
    return added;
}

}  // namespace teasel
