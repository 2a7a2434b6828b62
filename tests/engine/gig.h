// Performances drawn by chance from all that the engine accepts.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "engine/engine.h"
#include "tests/engine/rig.h"
#include "tests/support/seeds.h"

namespace teasel::test {

struct Gig {
    EngineConfig config;
    Channels input;
    std::vector<MidiEvent> midi = {};          ///< Frames count from the start of the sound.
    std::map<std::size_t, Preset> loads = {};  ///< By frame.
};

Preset any_preset(Chance& chance);
/// A phrase with the MIDI that goes with it and some that does not, and a load in the middle.
Gig any_gig(Chance& chance);

struct Played {
    Take take;         ///< Without partials or reports.
    Settings highest;  ///< What each parameter reached, at the start or the end of any block.
};

/// `next_block` gives the size of each block in turn.
Played play(const Gig& gig, const std::function<int()>& next_block, bool stems = false);

}  // namespace teasel::test
