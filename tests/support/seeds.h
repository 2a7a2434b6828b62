// Seeded choices for property tests.
#pragma once

#include <cstdlib>
#include <initializer_list>
#include <random>
#include <ranges>

namespace teasel::test {

/// From 1 to `usual`, or to TEASEL_SEEDS if that is set.
inline auto seeds(int usual) {
    const char* asked = std::getenv("TEASEL_SEEDS");
    const long count = asked ? std::strtol(asked, nullptr, 10) : 0;
    return std::views::iota(1, 1 + (count > 0 ? static_cast<int>(count) : usual));
}

/// Unlike the standard distributions, it makes the same choices with any library.
class Chance {
public:
    explicit Chance(unsigned seed) : random_(seed) {}

    /// Both ends may come up.
    int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
    float real(float low, float high) {
        return low + (high - low) * static_cast<float>(random_() >> 8U) * 0x1p-24F;
    }
    bool one_in(int count) { return whole(1, count) == 1; }

    template <typename Value>
    Value among(std::initializer_list<Value> values) {
        return values.begin()[random_() % values.size()];
    }

private:
    std::mt19937 random_;
};

}  // namespace teasel::test
