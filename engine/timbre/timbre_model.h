// What a profile says about one pitch at one dynamic. Safe in the audio step.
#pragma once

#include <array>
#include <span>

#include "engine/profile.h"

namespace teasel {

/// Dynamics count from pp, through p, mp, mf and f, to ff.
inline constexpr float softest_dynamic = 0;
inline constexpr float loudest_dynamic = 5;

/// Levels are in dB, for the note brought to one loudness whatever its pitch and dynamic: that of a
/// partial of 0 dB at 1 kHz.
struct NoteTimbre {
    static constexpr int partial_count = 128;
    /// An octave apart.
    static constexpr std::array<float, 8> noise_hz{125, 250, 500, 1000, 2000, 4000, 8000, 16000};

    std::array<float, partial_count> partials{};  ///< The power of each.
    std::array<float, noise_hz.size()> noise{};   ///< The power in one hertz, between partials.
    float loudness = 0;                           ///< In LU, from this pitch at ff.
};

/// Smooth in `hz` and in `dynamic`, which may lie beyond pp and ff.
NoteTimbre timbre_at(const Profile& profile, double hz, float dynamic) noexcept;

/// The dynamic at which partials 1, 2… have these levels in dB, whatever is added to them all.
/// It lies less than a step beyond pp and ff, and is mf where the timbre cannot tell.
float estimate_dynamic(const Profile& profile, double hz, std::span<const float> partials) noexcept;

}  // namespace teasel
