#include "engine/timbre/timbre_model.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/pitch.h"
#include "engine/timbre/profile_data.h"

namespace teasel {
namespace {

constexpr int last_step = std::tuple_size_v<Profile::Row> - 1;

/// Unlike std::clamp, it gives `low` for NaN.
float within(float value, float low, float high) noexcept {
    return value > low ? std::min(value, high) : low;
}

/// The rows of the table on either side of a pitch.
struct Rows {
    const Profile::Row* below;
    const Profile::Row* above;
    float share;  ///< Of `above`.
};

Rows rows_around(const Profile& profile, double hz) noexcept {
    constexpr int last = Profile::highest_note - Profile::lowest_note;
    const double note = hz_note(hz, Profile::tuning_hz);
    const float place = within(static_cast<float>(note - Profile::lowest_note), 0, last);
    const int row = std::min(static_cast<int>(place), last - 1);
    return {&profile.table[row], &profile.table[row + 1], place - static_cast<float>(row)};
}

/// Beyond pp and ff the trend goes on, but no instrument grows brighter or duller without end.
float eased(float dynamic) noexcept {
    constexpr float reach = 2;
    const float inside = within(dynamic, softest_dynamic, loudest_dynamic);
    const float beyond = dynamic - inside;
    return inside + beyond / (1 + std::abs(beyond) / reach);
}

void add_scaled(NoteTimbre& sum, const NoteTimbre& timbre, float share) noexcept {
    for (std::size_t k = 0; k < sum.partials.size(); ++k) {
        sum.partials[k] += share * timbre.partials[k];
    }
    for (std::size_t n = 0; n < sum.noise.size(); ++n) sum.noise[n] += share * timbre.noise[n];
    sum.loudness += share * timbre.loudness;
}

}  // namespace

NoteTimbre timbre_at(const Profile& profile, double hz, float dynamic) noexcept {
    constexpr float farthest = 100;
    const Rows rows = rows_around(profile, hz);
    const float place = eased(within(dynamic, -farthest, farthest));
    const int step = std::clamp(static_cast<int>(place), 0, last_step - 1);
    const float louder = place - static_cast<float>(step);
    NoteTimbre timbre;
    add_scaled(timbre, (*rows.below)[step], (1 - rows.share) * (1 - louder));
    add_scaled(timbre, (*rows.below)[step + 1], (1 - rows.share) * louder);
    add_scaled(timbre, (*rows.above)[step], rows.share * (1 - louder));
    add_scaled(timbre, (*rows.above)[step + 1], rows.share * louder);
    return timbre;
}

float estimate_dynamic(const Profile& profile, double hz,
                       std::span<const float> partials) noexcept {
    const NoteTimbre soft = timbre_at(profile, hz, softest_dynamic);
    const NoteTimbre loud = timbre_at(profile, hz, loudest_dynamic);
    const std::size_t count = std::min<std::size_t>(partials.size(), 24);
    float weights = 1e-6F, mean_x = 0, mean_y = 0, xx = 0, xy = 0;
    for (std::size_t k = 0; k < count; ++k) {
        const float weight = within((loud.partials[k] + 50) / 20, 0, 1);
        const float x = loud.partials[k] - soft.partials[k];
        const float y = within(partials[k], -200, 200) - soft.partials[k];
        weights += weight;
        mean_x += weight * x;
        mean_y += weight * y;
        xx += weight * x * x;
        xy += weight * x * y;
    }
    const float share = (xy - mean_x * mean_y / weights + 1) / (xx - mean_x * mean_x / weights + 2);
    return within(loudest_dynamic * share, softest_dynamic, loudest_dynamic);
}

}  // namespace teasel
