// A synthesised double reed, near to a cor anglais, with a player's imperfections.
#pragma once

#include <span>
#include <vector>

namespace teasel {

struct PlayedNote {
    double start;  ///< Seconds.
    double end;
    int key;       ///< The MIDI note.
    double cents;  ///< How far from it the player lands.
    double level;  ///< From 0 to 1; louder is also brighter.
};

/// One channel. The notes are in order; one that starts where the last ends is slurred, unless it
/// repeats its pitch.
std::vector<float> play_reed(std::span<const PlayedNote> notes, double seconds, double sample_rate);

}  // namespace teasel
