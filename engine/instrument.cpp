#include "engine/instrument.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/pitch.h"
#include "engine/text.h"

namespace teasel {
namespace {

constexpr auto instruments = std::to_array<InstrumentInfo>({
    {Instrument::harmonic, "harmonic", "winds, bowed strings and voices"},
    {Instrument::piano, "piano", "stiff strings with stretched octaves, in chords"},
    {Instrument::guitar, "guitar", "slightly stiff strings, in chords"},
});

struct DispersionName {
    Dispersion id;
    std::string_view name;
};

constexpr auto dispersions = std::to_array<DispersionName>({
    {Dispersion::resonators, "resonators"},
    {Dispersion::fir, "fir"},
    {Dispersion::iir, "iir"},
    {Dispersion::resonators, "auto"},
});

auto find_named(const auto& table, const std::string& what, std::string_view typed) {
    const std::string wanted = lower_case(trimmed(typed));
    std::vector<std::string_view> names;
    for (const auto& row : table) {
        if (row.name == wanted) return row.id;
        names.push_back(row.name);
    }
    throw std::invalid_argument("unknown " + what + " " + in_quotes(typed) + "; the nearest is " +
                                in_quotes(nearest_name(wanted, names)));
}

constexpr double a0_hz = 27.5;
constexpr double e2_hz = 82.4;
constexpr double c4_hz = 261.6;
constexpr double e4_hz = 329.6;
constexpr double a4_hz = 440;
constexpr double c8_hz = 4186;

/// The plain strings of all pianos are much alike, and B triples with each octave. The wound
/// strings are too short for their pitch, so it rises again in the bass, most in a small piano.
double piano_stiffness(double hz) noexcept {
    const double plain = 3e-4 * std::pow(hz / c4_hz, 1.6);
    const double wound = 2.5e-4 * a0_hz / hz;
    return plain + wound;
}

/// A tuner matches each octave to sharp partials, which widens it: Railsback's curve, from about
/// 20 cents flat at A0 to 30 sharp at C8.
double piano_stretch_cents(double hz) noexcept {
    const double octaves = std::log2(hz / a4_hz);
    return octaves * (2 + (octaves > 0 ? 0.7 : 0.2) * octaves * octaves);
}

/// A note may be played on a thin string or high on a thick one, so this is the middle of a wide
/// range. Above the top open string only frets raise the pitch, and B grows with its square.
double guitar_stiffness(double hz) noexcept {
    const double open = 1e-4 * std::sqrt(e2_hz / std::clamp(hz, e2_hz, e4_hz));
    const double shortening = std::max(1.0, hz / e4_hz);
    return open * shortening * shortening;
}

/// It is the first partial that is tuned, and it lies above f0.
dsp::StiffString tuned_to(double first_partial, double stiffness) noexcept {
    return {first_partial / std::sqrt(1 + stiffness), stiffness};
}

}  // namespace

std::span<const InstrumentInfo> instrument_table() noexcept {
    return instruments;
}

std::string_view name_of(Instrument instrument) noexcept {
    return instruments[static_cast<std::size_t>(instrument)].name;
}

std::string_view name_of(Dispersion dispersion) noexcept {
    return dispersions[static_cast<std::size_t>(dispersion)].name;
}

Instrument parse_instrument(std::string_view name) {
    return find_named(instruments, "instrument", name);
}

Dispersion parse_dispersion(std::string_view name) {
    return find_named(dispersions, "dispersion filter", name);
}

void choose_instrument(Preset& preset, std::span<const std::string> names,
                       const std::function<SharedProfile(std::string_view)>& find) {
    preset.instrument = Instrument::harmonic;
    preset.timbres.instrument = nullptr;
    for (const std::string& name : names) {
        const auto* row =
            std::ranges::find(instruments, lower_case(trimmed(name)), &InstrumentInfo::name);
        if (row != instruments.end()) {
            preset.instrument = row->id;
            continue;
        }
        try {
            preset.timbres.instrument = find(name);
        } catch (const std::invalid_argument&) {
            if (name.find_first_of("./") != std::string::npos) throw;
            std::vector<std::string_view> known = builtin_profile_names();
            for (const InstrumentInfo& info : instruments) known.push_back(info.name);
            throw std::invalid_argument("unknown instrument " + in_quotes(name) +
                                        "; the nearest is " + in_quotes(nearest_name(name, known)));
        }
    }
}

dsp::StiffString expected_string(Instrument instrument, double nominal_hz,
                                 double sample_rate) noexcept {
    const double nominal = nominal_hz / sample_rate;
    const double key_hz = std::clamp(nominal_hz, a0_hz, c8_hz);  // The curves end with the keys.
    switch (instrument) {
        case Instrument::piano:
            return tuned_to(nominal * cents_ratio(piano_stretch_cents(key_hz)),
                            piano_stiffness(key_hz));
        case Instrument::guitar:
            return tuned_to(nominal, guitar_stiffness(key_hz));
        case Instrument::harmonic:
            break;
    }
    return {nominal, 0};
}

}  // namespace teasel
