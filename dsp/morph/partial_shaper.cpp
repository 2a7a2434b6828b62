#include "dsp/morph/partial_shaper.h"

#include <cmath>
#include <complex>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

constexpr float least_amplitude = 1e-15F;

struct Turn {
    float cosine;
    float sine;
};

Turn twice(Turn turn) noexcept {
    return {turn.cosine * turn.cosine - turn.sine * turn.sine, 2 * turn.cosine * turn.sine};
}

void copy_groups(const float* __restrict from, int lanes, float* __restrict to) noexcept {
    for (int first = 0; first < lanes; first += Resonators::group) {
        for (int n = 0; n < Resonators::group; ++n) to[first + n] = from[first + n];
    }
}

}  // namespace

void PartialShaper::reset() noexcept {
    gain_ = coming_gain_ = phase_.real = ones;
    phase_.imaginary = real_weight_ = {};
    made_ = coming_made_ = made_weight_ = {};
    lanes_ = 0;
}

void PartialShaper::align(const PartialAims& aims) noexcept {
    const auto unit = [this](int k) {
        const float size = k < lanes_ ? std::sqrt(2 * power_[k]) : 0;
        return size > least_amplitude ? std::complex(heard_.real[k], heard_.imaginary[k]) / size
                                      : 1;
    };
    // Partials that all peaked together would make a pulse wave, which needs far more headroom.
    constexpr std::complex<float> spread{0.9323273F, 0.3616154F};
    std::complex<float> step = unit(0);
    std::complex<float> free_phase = 1;
    for (int k = 0; k < std::ssize(ones); ++k) {
        free_phase *= step;
        step *= spread;
        const bool is_real = k < lanes_ && aims.lead[k] > 0.1F;
        const std::complex<float> phase = is_real ? unit(k) : free_phase;
        phase_.real[k] = phase.real();
        phase_.imaginary[k] = phase.imag();
    }
}

const PartialValues& PartialShaper::listen(BankedPartials partials) noexcept {
    const int lanes = in_whole_groups(partials.count());
    // Those that have left must come back from silence.
    for (int k = lanes; k < lanes_; ++k) {
        real_weight_[k] = 0;
        for (Phasors* made : {&made_, &coming_made_, &made_weight_})
            made->real[k] = made->imaginary[k] = 0;
    }
    lanes_ = lanes;

    vectorised([&] {
        const Resonators& bank = *partials.bank;
        copy_groups(&bank.real[partials.first], lanes, heard_.real.data());
        copy_groups(&bank.imaginary[partials.first], lanes, heard_.imaginary.data());
        copy_groups(&bank.cosine[partials.first], lanes, turn_.real.data());
        copy_groups(&bank.sine[partials.first], lanes, turn_.imaginary.data());
        copy_groups(&bank.drive[partials.first], lanes, drive_.data());
        for (int k = 0; k < lanes; ++k) {
            power_[k] =
                (heard_.real[k] * heard_.real[k] + heard_.imaginary[k] * heard_.imaginary[k]) / 2;
        }
    });
    return power_;
}

inline void PartialShaper::move(const PartialAims& __restrict aims,
                                const PartialValues& __restrict weights, Step step) noexcept {
    for (int k = 0; k < lanes_; ++k) {
        const auto glide = [&step](float aim, float& coming, float& value) {
            coming += step.glide * (aim - coming);
            value += step.glide * (coming - value);
        };
        glide(aims.gain[k], coming_gain_[k], gain_[k]);
        glide(aims.made[k], coming_made_.real[k], made_.real[k]);
        glide(aims.made_across[k], coming_made_.imaginary[k], made_.imaginary[k]);

        const float real = heard_.real[k];
        const float imaginary = heard_.imaginary[k];
        const float size = std::sqrt(2 * power_[k]) + least_amplitude;
        const float most = step.amplitude * aims.ceiling[k] / size;
        const float gain = lesser(gain_[k], greater(most, 1));
        const float audible = rising(turn_.real[k], step.silent_cosine, step.fading_cosine);
        const float made =
            (drive_[k] > 0 ? 1.0F : 0.0F) * audible * step.made_share * step.amplitude;

        const float pull = step.pull * aims.lead[k] / size;
        float x = phase_.real[k] + pull * real;
        float y = phase_.imaginary[k] + pull * imaginary;
        const float to_unit = 1.5F - (x * x + y * y) / 2;
        x *= to_unit;
        y *= to_unit;

        const auto weigh = [&](float phase_x, float phase_y, Phasors& sum) {
            sum.real[k] = real_weight_[k] * real + made_weight_.real[k] * phase_x -
                          made_weight_.imaginary[k] * phase_y;
            sum.imaginary[k] = real_weight_[k] * imaginary + made_weight_.real[k] * phase_y +
                               made_weight_.imaginary[k] * phase_x;
        };
        weigh(phase_.real[k], phase_.imaginary[k], from_);
        const float weight = step.level * weights[k];
        real_weight_[k] = weight * (step.trim * gain - step.kept);
        made_weight_.real[k] = weight * step.trim * made * made_.real[k];
        made_weight_.imaginary[k] = weight * step.trim * made * made_.imaginary[k];
        weigh(x, y, to_);

        const float shaped_real = gain * real + made * (made_.real[k] * x - made_.imaginary[k] * y);
        const float shaped_imaginary =
            gain * imaginary + made * (made_.real[k] * y + made_.imaginary[k] * x);
        power_[k] = (shaped_real * shaped_real + shaped_imaginary * shaped_imaginary) / 2;

        static_assert(tick_frames == 16);
        const auto [cosine, sine] = twice(twice(twice(twice({turn_.real[k], turn_.imaginary[k]}))));
        phase_.real[k] = x * cosine - y * sine;
        phase_.imaginary[k] = x * sine + y * cosine;
    }
}

const PartialValues& PartialShaper::shape(BankedPartials partials, const PartialAims& aims,
                                          const PartialValues& weights, const Step& step,
                                          Resonators& scratch, Resonance& change) noexcept {
    scratch.count = partials.count();
    vectorised([&] {
        move(aims, weights, step);
        copy_groups(turn_.real.data(), lanes_, scratch.cosine.data());
        copy_groups(turn_.imaginary.data(), lanes_, scratch.sine.data());
        copy_groups(drive_.data(), lanes_, scratch.drive.data());

        const auto ringing = [&](const Phasors& phasors) {
            copy_groups(phasors.real.data(), lanes_, scratch.real.data());
            copy_groups(phasors.imaginary.data(), lanes_, scratch.imaginary.data());
            return ringing_of(scratch, unit_weights);
        };
        const Tick rung = crossfade(ringing(from_), ringing(to_));
        const Tick response = response_of(scratch, real_weight_);
        for (int n = 0; n < tick_frames; ++n) {
            change.ringing[n] += rung[n];
            change.response[n] += response[n];
        }
    });
    return power_;
}

}  // namespace teasel::dsp
