// Several MIDI mappings at once, as a command line or a preset gives them.
#pragma once

#include <span>
#include <string>

#include "engine/parameters.h"

namespace teasel {

/// Like `apply_mapping`, but a controller that they name keeps only what they give it.
void apply_mappings(MidiMap& map, std::span<const std::string> assignments);

}  // namespace teasel
