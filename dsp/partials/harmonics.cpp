#include "dsp/partials/harmonics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "dsp/partials/cycle.h"
#include "dsp/simd/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/partials/harmonics.cpp"
#include <hwy/foreach_target.h>

#include "dsp/partials/lane_sums.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

using Group = Harmonics::Group;
using Amplitudes = Harmonics::Amplitudes;
constexpr int group = Resonators::group;
constexpr int half = tick_frames / 2;
constexpr hn::CappedTag<float, half> half_tag;
constexpr int half_lanes = static_cast<int>(hn::MaxLanes(half_tag));

struct Phasor {
    Vector real;
    Vector imaginary;
};

HWY_INLINE Phasor times(Phasor a, Phasor b) {
    return {hn::MulSub(a.real, b.real, hn::Mul(a.imaginary, b.imaginary)),
            hn::MulAdd(a.real, b.imaginary, hn::Mul(a.imaginary, b.real))};
}

HWY_INLINE Phasor phasor_at(const Group& own, int time, int lane) {
    return {hn::Load(d, &own.parts[0][time][lane]), hn::Load(d, &own.parts[1][time][lane])};
}

/// By Taylor's series, which is exact in float up to a quarter turn.
HWY_INLINE Phasor phasor_of(Vector angle) {
    const Vector square = hn::Mul(angle, angle);
    Phasor sum{hn::Zero(d), hn::Zero(d)};
    float term = 1.0F / 479001600;  // 1 / 12!
#pragma GCC unroll 7
    for (int power = 12; power >= 0; power -= 2) {
        sum.real = hn::NegMulAdd(square, sum.real, hn::Set(d, term));
        sum.imaginary =
            hn::NegMulAdd(square, sum.imaginary, hn::Set(d, term / static_cast<float>(power + 1)));
        term = power > 2 ? term * static_cast<float>(power * (power - 1)) : 1;
    }
    return {sum.real, hn::Mul(angle, sum.imaginary)};
}

/// From the phasor at half a frame, by cos(x + ω) = 2 cos ω · cos x − cos(x − ω).
HWY_INLINE void fill_times(Phasor now, Group& own, int lane) {
    const Vector twice_sine = hn::Add(now.imaginary, now.imaginary);
    const Vector twice_cosine = hn::NegMulAdd(twice_sine, twice_sine, hn::Set(d, 2));
    Phasor before{now.real, hn::Neg(now.imaginary)};
#pragma GCC unroll 9
    for (int time = 0; time < Harmonics::times; ++time) {
        hn::Store(now.real, d, &own.parts[0][time][lane]);
        hn::Store(now.imaginary, d, &own.parts[1][time][lane]);
        const Phasor next{hn::MulSub(twice_cosine, now.real, before.real),
                          hn::MulSub(twice_cosine, now.imaginary, before.imaginary)};
        before = now;
        now = next;
    }
}

// Each group is the one before it, turned through the angle of the first group's last partial.
void fill_groups(Group* groups, int count, float step) {
    for (int lane = group - lanes; lane >= 0; lane -= lanes) {
        const Vector number = hn::Iota(d, static_cast<float>(lane + 1));
        Phasor phasor = phasor_of(hn::Min(hn::Mul(number, hn::Set(d, step / 2)),
                                          hn::Set(d, std::numbers::pi_v<float> / 2)));
        fill_times(phasor, groups[0], lane);
        const Phasor turn{hn::Set(d, groups[0].parts[0][0].back()),
                          hn::Set(d, groups[0].parts[1][0].back())};
        for (int index = 1; index * group < count; ++index) {
            phasor = times(phasor, turn);
            fill_times(phasor, groups[index], lane);
        }
    }
}

/// Calls `work(group, lane, k)` for each vector of the groups that hold `count` partials.
HWY_INLINE void for_each_vector(const Group* groups, int count, auto work) {
    for (int first = 0; first < count; first += group, ++groups) {
#pragma GCC unroll 4
        for (int lane = 0; lane < group; lane += lanes) work(*groups, lane, first + lane);
    }
}

void turn_to_middle(const Group* groups, const Resonators& bank, Amplitudes& middle) {
    for_each_vector(groups, bank.count, [&](const Group& own, int lane, int k) HWY_ATTR {
        const Phasor turned = times({hn::Load(d, &bank.real[k]), hn::Load(d, &bank.imaginary[k])},
                                    phasor_at(own, half - 1, lane));
        hn::Store(turned.real, d, &middle.parts[0][k]);
        hn::Store(turned.imaginary, d, &middle.parts[1][k]);
    });
}

/// `amplitude(part, group, lane, k)` gives the real or imaginary part of each sinusoid.
HWY_INLINE Tick sum_sinusoids(const Group* groups, int count, auto amplitude) {
    Frames sums;
#pragma GCC unroll 2
    for (int part = 0; part < 2; ++part) {
        Vector* const own_sums = sums + part * half;
#pragma GCC unroll 8
        for (int time = 0; time < half; ++time) own_sums[time] = hn::Zero(d);
        for_each_vector(groups, count, [&](const Group& own, int lane, int k) HWY_ATTR {
            const Vector size = amplitude(part, own, lane, k);
#pragma GCC unroll 8
            for (int time = 0; time < half; ++time) {
                own_sums[time] =
                    hn::MulAdd(size, hn::Load(d, &own.parts[part][time][lane]), own_sums[time]);
            }
        });
    }
    Tick halves;
    add_up(sums, halves);
    Tick out;
    for (int time = 0; time < half; time += half_lanes) {
        const auto even = hn::LoadU(half_tag, &halves[time]);
        const auto odd = hn::LoadU(half_tag, &halves[half + time]);
        hn::StoreU(hn::Sub(even, odd), half_tag, &out[half + time]);
        hn::StoreU(hn::Reverse(half_tag, hn::Add(even, odd)), half_tag,
                   &out[half - half_lanes - time]);
    }
    return out;
}

Tick sum_states(const Group* groups, int count, const Amplitudes& middle, const float* weights) {
    return sum_sinusoids(groups, count, [&](int part, const Group&, int, int k) HWY_ATTR {
        return hn::Mul(hn::LoadU(d, weights + k), hn::Load(d, &middle.parts[part][k]));
    });
}

Tick sum_drives(const Group* groups, int count, const float* drive, const float* weights) {
    return sum_sinusoids(groups, count, [&](int part, const Group& own, int lane, int k) HWY_ATTR {
        return hn::Mul(hn::Mul(hn::LoadU(d, weights + k), hn::Load(d, drive + k)),
                       hn::Load(d, &own.parts[part][half - 1][lane]));
    });
}

void take_input(const Group* groups, Resonators& bank, Amplitudes& middle, const Tick& input) {
    std::array<std::array<float, half>, 2> folded;
    for (int time = 0; time < half; time += half_lanes) {
        const auto late = hn::LoadU(half_tag, &input[half + time]);
        const auto early =
            hn::Reverse(half_tag, hn::LoadU(half_tag, &input[half - half_lanes - time]));
        hn::StoreU(hn::Add(early, late), half_tag, &folded[0][time]);
        hn::StoreU(hn::Sub(early, late), half_tag, &folded[1][time]);
    }
#pragma GCC unroll 2
    for (int part = 0; part < 2; ++part) {
        Vector samples[half];
#pragma GCC unroll 8
        for (int time = 0; time < half; ++time) samples[time] = hn::Set(d, folded[part][time]);
        for_each_vector(groups, bank.count, [&](const Group& own, int lane, int k) HWY_ATTR {
            Vector sum = hn::Mul(samples[0], hn::Load(d, &own.parts[part][0][lane]));
#pragma GCC unroll 8
            for (int time = 1; time < half; ++time)
                sum = hn::MulAdd(samples[time], hn::Load(d, &own.parts[part][time][lane]), sum);
            sum = hn::MulAdd(sum, hn::Load(d, &bank.drive[k]), hn::Load(d, &middle.parts[part][k]));
            if (part == 0) {
                hn::Store(sum, d, &middle.parts[0][k]);
                return;
            }
            const Phasor next =
                times({hn::Load(d, &middle.parts[0][k]), sum}, phasor_at(own, half, lane));
            hn::Store(next.real, d, &bank.real[k]);
            hn::Store(next.imaginary, d, &bank.imaginary[k]);
        });
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {
namespace {

/// The sinusoids are kept while the period moves by less than this share: a sixth of a cent.
constexpr double least_move = 1e-4;
constexpr int most_ticks_kept = 4;

int weighted_count(const Resonators& bank, std::span<const float> weights) noexcept {
    return std::min(bank.count, static_cast<int>(weights.size()));
}

}  // namespace

HWY_EXPORT(fill_groups);
HWY_EXPORT(turn_to_middle);
HWY_EXPORT(sum_states);
HWY_EXPORT(sum_drives);
HWY_EXPORT(take_input);

void Harmonics::tune(double period, int wanted) noexcept {
    const int count = std::min(wanted, static_cast<int>(highest_partial_frequency * period));
    const bool moved = std::abs(period - period_) > least_move * period;
    if (count == count_ && !moved && ++ticks_kept_ < most_ticks_kept) return;
    ticks_kept_ = 0;
    count_ = count;
    period_ = period;
    step_ = static_cast<float>(2 * std::numbers::pi / period);
    TEASEL_KERNEL(fill_groups)(groups_.data(), count_, step_);
}

void Harmonics::turn_to_middle(const Resonators& bank, Amplitudes& middle) const noexcept {
    TEASEL_KERNEL(turn_to_middle)(groups_.data(), bank, middle);
}

Tick Harmonics::ringing_of(const Resonators& bank, const Amplitudes& middle,
                           std::span<const float> weights) const noexcept {
    return TEASEL_KERNEL(sum_states)(groups_.data(), weighted_count(bank, weights), middle,
                                     weights.data());
}

Tick Harmonics::response_of(const Resonators& bank, std::span<const float> weights) const noexcept {
    Tick response = TEASEL_KERNEL(sum_drives)(groups_.data(), weighted_count(bank, weights),
                                              bank.drive.data(), weights.data());
    response[0] /= 2;
    return response;
}

void Harmonics::excite(Resonators& bank, Amplitudes& middle, const Tick& input) const noexcept {
    TEASEL_KERNEL(take_input)(groups_.data(), bank, middle, input);
}

}  // namespace teasel::dsp
#endif
