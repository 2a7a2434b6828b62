// The one table of parameters, a set of values for them, and their MIDI controls.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace teasel {

enum class Parameter : std::uint8_t {
    tone,
    noise,
    unpitched,
    odd,
    even,
    brightness,
    lock,
    inharmonicity,
    resynth,
    mix,
    output,
    bypass,
    noise_tuned,
    noise_pitch,
    noise_formant,
    noise_focus,
    noise_adaptive,
    noise_model,
    dynamics,
    played,
    keep_loudness,
    morph,
    blend,
    first_partial,
};

/// Partials that have a parameter of their own.
inline constexpr int named_partials = 64;
inline constexpr std::size_t parameter_count =
    static_cast<std::size_t>(Parameter::first_partial) + named_partials;

/// The parameter `partial.number`, from 1.
constexpr Parameter partial_parameter(int number) noexcept {
    return static_cast<Parameter>(static_cast<int>(Parameter::first_partial) + number - 1);
}

/// The value of a gain that is `off`.
inline constexpr float gain_off = -std::numeric_limits<float>::infinity();

/// The value of `inharmonicity` that leaves B to the instrument and the sound.
inline constexpr float inharmonicity_auto = -1;

// The values of `noise-model`.
inline constexpr float noise_model_ar = 0;
inline constexpr float noise_model_wavelet = 1;

// The values of `played`. The dynamics p, mp, mf, f and ff follow pp, one apart.
inline constexpr float played_auto = 0;
inline constexpr float played_velocity = 1;
inline constexpr float played_pp = 2;

enum class Unit : std::uint8_t {
    gain,      ///< dB, down to `gain_off`
    decibels,  ///< dB, with a finite minimum
    cents,
    semitones,
    fraction,
    factor,     ///< 1 is neutral
    toggle,     ///< 0 or 1
    stiffness,  ///< B, or `inharmonicity_auto`
    steps,      ///< along pp p mp mf f ff
    choice,     ///< an index into `choices`
};

struct ParameterInfo {
    Parameter id;
    std::string_view name;
    Unit unit;
    float minimum;
    float maximum;
    float initial;
    std::string_view meaning;
    std::span<const std::string_view> choices = {};
};

/// In the order of `Parameter`.
std::span<const ParameterInfo> parameter_table() noexcept;
const ParameterInfo& describe(Parameter id) noexcept;

/// A value for every parameter, each within its range.
class Settings {
public:
    Settings() noexcept;

    [[nodiscard]] float operator[](Parameter id) const noexcept {
        return values_[static_cast<std::size_t>(id)];
    }
    /// Clamps to the range, and ignores NaN.
    void set(Parameter id, float value) noexcept;

    bool operator==(const Settings&) const = default;

private:
    std::array<float, parameter_count> values_{};
};

struct MidiMapping {
    std::uint8_t controller;
    Parameter parameter;
};
using MidiMap = std::vector<MidiMapping>;

MidiMap default_midi_map();

// Text as users type it. Each throws std::invalid_argument with one line that names the fault and,
// for a name, the nearest valid one.
Parameter parse_parameter(std::string_view name);
float parse_value(Parameter id, std::string_view text);
/// Applies "NAME=VALUE".
void apply_setting(Settings& settings, std::string_view assignment);
/// Applies "cc21=NAME"; it replaces the default mapping of that controller.
void apply_mapping(MidiMap& map, std::string_view assignment);
/// Text that `parse_value` reads back.
std::string format_value(Parameter id, float value);

}  // namespace teasel
