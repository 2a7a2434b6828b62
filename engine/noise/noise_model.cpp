#include "engine/noise/noise_model.h"

#include <algorithm>
#include <cstring>

namespace teasel {

NoiseModel::NoiseModel(double sample_rate, int channels)
    : steps_(channels), ar_(sample_rate, channels) {}

void NoiseModel::begin_step(const NoiseControls& controls) noexcept {
    // A sample that is huge or not a number silences its step, or it would never die away.
    constexpr float absurd = 1e12F;
    for (NoiseStep& last : steps_) {
        last.real_energy = dsp::energy(last.real);
        if (!(last.real_energy < absurd)) last = {.heard = last.heard};
    }
    ar_.answer(steps_, controls);
    for (NoiseStep& next : steps_) next.heard = 0;
}

void NoiseModel::process(int channel, std::span<const float> real,
                         std::span<float> modelled) noexcept {
    NoiseStep& now = steps_[static_cast<std::size_t>(channel)];
    const auto trade = [&](std::size_t count) {
        std::memcpy(&now.real[now.heard], real.data(), count * sizeof(float));
        std::memcpy(modelled.data(), &now.modelled[now.heard], count * sizeof(float));
        now.heard += count;
    };
    // A copy of a known size needs no call.
    if (real.size() == step) {
        trade(step);
    } else if (!real.empty()) {
        trade(real.size());
    }
}

bool NoiseModel::fitted() const noexcept {
    return ar_.fitted();
}

void NoiseModel::reset() noexcept {
    std::ranges::fill(steps_, NoiseStep{});
    ar_.reset();
}

void NoiseModel::control() {
    ar_.control();
}

std::uint64_t NoiseModel::designs_swapped() const noexcept {
    return ar_.designs_swapped();
}

}  // namespace teasel
