// What a noise model hears and answers in one step.
#pragma once

#include <cstddef>

#include "dsp/tick.h"

namespace teasel {

/// Of one channel.
struct NoiseStep {
    alignas(64) dsp::Tick real{};
    dsp::Tick modelled{};
    float real_energy = 0;
    std::size_t heard = 0;  ///< Frames of `real` so far.
};

}  // namespace teasel
