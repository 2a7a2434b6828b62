// The inside of a profile: the envelopes that are stored, and the table that is played from.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/profile.h"
#include "engine/timbre/timbre_model.h"

namespace teasel {

/// In dB, either way.
inline constexpr float largest_level = 1000;

/// One register at one dynamic. Levels are in dB.
struct Layer {
    float dynamic = 0;
    float loudness = 0;            ///< In LU, from the register's other layers.
    std::vector<float> partials;   ///< The cepstrum of the partials' power, at any overall level.
    std::vector<float> by_number;  ///< Added to partials 1, 2…, wherever they lie.
    std::vector<float> noise;      ///< The cepstrum of the power in one hertz, as in `NoteTimbre`.
};

struct Register {
    float note = 0;             ///< MIDI, with A4 at 440 Hz.
    std::vector<Layer> layers;  ///< From soft to loud; at least one.
};

struct ProfileData {
    std::string name;
    std::string credit;
    std::vector<Register> registers;  ///< From low to high; at least one.
    std::vector<float> resonances =
        {};  ///< A cepstrum that is added to the partials of every layer.
};

struct Profile {
    static constexpr double tuning_hz = 440;
    /// The table has a row for each semitone, from C0 to C9.
    static constexpr int lowest_note = 12;
    static constexpr int highest_note = 120;
    /// From pp to ff.
    using Row = std::array<NoteTimbre, 6>;

    ProfileData data;
    std::vector<Row> table;
};

SharedProfile make_profile(ProfileData data);

}  // namespace teasel
