// Any profile is saved and loaded equal.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "engine/timbre/profile_data.h"
#include "tests/support/seeds.h"

namespace teasel::test {
namespace {

/// Of every size that a float has, up to the largest allowed.
std::vector<float> any_levels(Chance& chance, int least) {
    std::vector<float> levels(chance.whole(least, 12));
    for (float& level : levels) {
        level = chance.real(-largest_level, largest_level);
        level = std::ldexp(level, -chance.among({0, 5, 10, 140}));
    }
    return levels;
}

ProfileData any_profile(Chance& chance) {
    ProfileData data{"a \"name\"\\ with\n\x01", "Lévy", {}, any_levels(chance, 0)};
    for (int n = 0, registers = chance.whole(1, 4); n < registers; ++n) {
        Register& added = data.registers.emplace_back();
        added.note = 30.0F * n + chance.real(0, 29);
        for (int step = 0, layers = chance.whole(1, 5); step < layers; ++step) {
            added.layers.push_back({step + chance.real(0, 0.9F), chance.real(-100, 100),
                                    any_levels(chance, 0), any_levels(chance, 0),
                                    any_levels(chance, 1)});
        }
    }
    return data;
}

bool same_layer(const Layer& a, const Layer& b) {
    return a.dynamic == b.dynamic && a.loudness == b.loudness && a.partials == b.partials &&
           a.by_number == b.by_number && a.noise == b.noise;
}

TEST_CASE("any profile is saved and loaded equal") {
    for (const int seed : seeds(6)) {
        CAPTURE(seed);
        Chance chance(seed);
        const ProfileData saved = any_profile(chance);
        const ProfileData loaded = parse_profile(profile_json({saved, {}}))->data;
        CHECK(loaded.name == saved.name);
        CHECK(loaded.credit == saved.credit);
        CHECK(loaded.resonances == saved.resonances);
        CHECK(std::ranges::equal(loaded.registers, saved.registers, [](auto& a, auto& b) {
            return a.note == b.note && std::ranges::equal(a.layers, b.layers, same_layer);
        }));
    }
}

}  // namespace
}  // namespace teasel::test
