// The instruments by name, and where each is likely to put a note's partials.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "dsp/stiff_string.h"
#include "engine/engine.h"

namespace teasel {

struct InstrumentInfo {
    Instrument id;
    std::string_view name;
    std::string_view meaning;
};

/// In the order of `Instrument`.
std::span<const InstrumentInfo> instrument_table() noexcept;

std::string_view name_of(Instrument instrument) noexcept;
std::string_view name_of(Dispersion dispersion) noexcept;

// Each throws std::invalid_argument with one line that gives the nearest valid name.
Instrument parse_instrument(std::string_view name);
/// "auto" is the resonators.
Dispersion parse_dispersion(std::string_view name);

/// Sets what `preset` says is played. Each name is one of the table's, or a profile for `find` to
/// look up: "piano" and a profile of one piano go together.
void choose_instrument(Preset& preset, std::span<const std::string> names,
                       const std::function<SharedProfile(std::string_view)>& find);

/// The string of a typical instrument for the key whose equal-tempered pitch is `nominal_hz`: a
/// first guess, until the note has been heard. Safe in the audio step.
dsp::StiffString expected_string(Instrument instrument, double nominal_hz,
                                 double sample_rate) noexcept;

}  // namespace teasel
