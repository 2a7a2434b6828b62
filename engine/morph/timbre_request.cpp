#include "engine/morph/timbre_request.h"

#include <algorithm>
#include <cstddef>

namespace teasel {
namespace {

// What notation programs send.
constexpr float pp_velocity = 32;
constexpr float velocity_per_step = 16;

template <std::size_t size>
void move_towards(std::array<float, size>& levels, const std::array<float, size>& other,
                  float share) noexcept {
    for (std::size_t n = 0; n < size; ++n) levels[n] += share * (other[n] - levels[n]);
}

}  // namespace

std::optional<float> TimbreRequest::given_dynamic(int velocity) const noexcept {
    if (played >= played_pp) return played - played_pp;
    if (played == played_auto || velocity == 0) return std::nullopt;
    return std::clamp((static_cast<float>(velocity) - pp_velocity) / velocity_per_step,
                      softest_dynamic, loudest_dynamic);
}

TimbreGoal TimbreRequest::goal(double hz, float dynamic) const noexcept {
    const auto at = [hz](bool needed, const SharedProfile& profile, float place) {
        return needed ? timbre_at(*profile, hz, place) : NoteTimbre{};
    };
    TimbreGoal goal{.played = at(steps != 0, timbres->instrument, dynamic),
                    .wanted = at(steps != 0, timbres->instrument, dynamic + steps),
                    .target = at(morph > 0, timbres->target, dynamic + steps),
                    .steps = steps,
                    .morph = morph,
                    .generic = generic};
    if (morph > 0 && blend > 0) {
        const NoteTimbre second = timbre_at(*timbres->second_target, hz, dynamic + steps);
        move_towards(goal.target.partials, second.partials, blend);
        move_towards(goal.target.noise, second.noise, blend);
    }
    return goal;
}

// A gain that followed an estimate would wander, so without a given dynamic it is the mean step's.
float TimbreRequest::gain(double hz, std::optional<float> given) const noexcept {
    if (steps == 0 || keep_loudness == 1) return 0;
    const float from = given.value_or((softest_dynamic + loudest_dynamic - steps) / 2);
    const auto at = [&](float dynamic) {
        return timbre_at(*timbres->instrument, hz, dynamic).loudness;
    };
    return (1 - keep_loudness) * (at(from + steps) - at(from));
}

}  // namespace teasel
