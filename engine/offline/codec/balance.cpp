#include "engine/offline/codec/balance.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "dsp/wavelet/contour_fit.h"
#include "engine/offline/codec/layout.h"
#include "engine/support/text.h"

namespace teasel::codec {
namespace {

constexpr double most_gain_db = 48;

bool includes(const Selection& whole, const Selection& part) noexcept {
    return whole.kind == part.kind && (!whole.sideband || whole.sideband == part.sideband) &&
           (!whole.level || whole.level == part.level);
}

int parse_index(std::string_view text, const std::string& what, int least, int most) {
    const std::optional<int> index = parse_integer(text);
    if (index && *index >= least && *index <= most) return *index;
    throw std::invalid_argument("a " + what + " is a number from " + std::to_string(least) +
                                " to " + std::to_string(most) + ", not " + in_quotes(text));
}

int parse_sideband(std::string_view text) {
    return parse_index(text, "sideband", 0, dsp::max_contour_period - 1);
}

int parse_level(std::string_view text) {
    return parse_index(text, "level", 1, max_levels);
}

}  // namespace

Selection parse_selection(std::string_view text) {
    const std::string lowered = lower_case(trimmed(text));
    std::string_view name = lowered;
    if (name == "tone") return {Selection::Kind::tone};
    if (name == "noise") return {Selection::Kind::noise};
    if (name == "unpitched") return {Selection::Kind::unpitched};
    if (take_prefix(name, "level.")) return {.level = parse_level(name)};
    if (take_prefix(name, "sideband.")) return {.sideband = parse_sideband(name)};
    if (take_prefix(name, "subband.") && name.contains('.')) {
        const std::size_t dot = name.find('.');
        return {.sideband = parse_sideband(name.substr(0, dot)),
                .level = parse_level(name.substr(dot + 1))};
    }
    throw std::invalid_argument(
        "unknown part " + in_quotes(text) +
        "; the parts are tone, noise, unpitched, level.N, sideband.P and subband.P.N");
}

Balance::Scale parse_scale(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
        throw std::invalid_argument("give a part and its gain, as in level.2=-6, not " +
                                    in_quotes(text));
    }
    const Selection selection = parse_selection(text.substr(0, equals));
    const std::string lowered = lower_case(trimmed(text.substr(equals + 1)));
    std::string_view value = lowered;
    if (value == "off") return {selection, 0};
    take_suffix(value, "db");
    const std::optional<double> decibels = parse_number(trimmed(value));
    if (!decibels || *decibels > most_gain_db) {
        throw std::invalid_argument("a part's gain is 'off', or up to " +
                                    format_number(most_gain_db) + " dB, not " +
                                    in_quotes(text.substr(equals + 1)));
    }
    return {selection, std::pow(10, *decibels / 20)};
}

double Balance::gain(const Selection& part) const noexcept {
    const auto has_part = [&](const Selection& selection) { return includes(selection, part); };
    if (!solos.empty() && std::ranges::none_of(solos, has_part)) return 0;
    double product = 1;
    for (const Scale& scale : scales) product *= has_part(scale.selection) ? scale.gain : 1;
    return std::min(product, std::pow(10, most_gain_db / 20));
}

}  // namespace teasel::codec
