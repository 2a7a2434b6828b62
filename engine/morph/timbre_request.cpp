#include "engine/morph/timbre_request.h"

#include <algorithm>

namespace teasel {
namespace {

// What notation programs send.
constexpr float pp_velocity = 32;
constexpr float velocity_per_step = 16;

void move_towards(NoteTimbre& timbre, const NoteTimbre& other, float share) noexcept {
    const auto move = [share](float from, float to) { return from + share * (to - from); };
    std::ranges::transform(timbre.partials, other.partials, timbre.partials.begin(), move);
    std::ranges::transform(timbre.noise, other.noise, timbre.noise.begin(), move);
    timbre.loudness = move(timbre.loudness, other.loudness);
}

}  // namespace

std::optional<float> TimbreRequest::given_dynamic(int velocity) const noexcept {
    if (played >= played_pp) return played - played_pp;
    if (played != played_velocity || velocity == 0) return std::nullopt;
    return std::clamp((static_cast<float>(velocity) - pp_velocity) / velocity_per_step,
                      softest_dynamic, loudest_dynamic);
}

NoteTimbre TimbreRequest::look_up(SharedProfile Timbres::* role, double hz,
                                  float dynamic) const noexcept {
    NoteTimbre timbre = timbre_at(*(timbres->*role), hz, dynamic);
    if (leaving_share > 0)
        move_towards(timbre, timbre_at(*(leaving->*role), hz, dynamic), leaving_share);
    return timbre;
}

TimbreGoal TimbreRequest::goal(double hz, float dynamic) const noexcept {
    const float wanted = dynamic + steps;
    TimbreGoal goal{
        .played = steps != 0 ? look_up(&Timbres::instrument, hz, dynamic) : NoteTimbre{},
        .wanted = steps != 0 ? look_up(&Timbres::instrument, hz, wanted) : NoteTimbre{},
        .target = morph > 0 ? look_up(&Timbres::target, hz, wanted) : NoteTimbre{},
        .steps = steps,
        .morph = morph,
        .generic = generic};
    if (morph > 0 && blend > 0)
        move_towards(goal.target, look_up(&Timbres::second_target, hz, wanted), blend);
    return goal;
}

// A gain that followed an estimate would wander, so with `auto` it is the mean step's.
float TimbreRequest::gain(double hz, float dynamic, float all_steps) const noexcept {
    if (all_steps == 0) return 0;
    const float from =
        played == played_auto ? (softest_dynamic + loudest_dynamic - all_steps) / 2 : dynamic;
    const auto at = [&](float place) { return look_up(&Timbres::instrument, hz, place).loudness; };
    return at(from + all_steps) - at(from);
}

}  // namespace teasel
