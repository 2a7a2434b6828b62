#include "app/files/ramps.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <string_view>
#include <utility>

#include "app/common/errors.h"
#include "engine/engine.h"
#include "engine/support/text.h"

namespace teasel {
namespace {

/// The engine glides to each new value in this time, and so would trail a ramp by as much.
constexpr double glide_seconds = 0.015;
constexpr float ramped_off_db = -60;

std::pair<std::string_view, std::string_view> ends_of(std::string_view text) {
    const std::size_t dots = text.find("..");
    if (dots == std::string_view::npos) return {};
    return {text.substr(0, dots), text.substr(dots + 2)};
}

std::optional<double> parse_ramp_time(std::string_view text) {
    text = trimmed(text);
    take_suffix(text, "s");
    return parse_number(trimmed(text));
}

ParameterRamp parse_ramp(Parameter id, std::string_view text) {
    const ParameterInfo& info = describe(id);
    const std::string name(info.name);
    if (info.unit == Unit::toggle || info.unit == Unit::choice)
        throw UsageError("only a number can ramp, and " + name + " is not one");
    const std::size_t at = text.find('@');
    const auto [from, to] = ends_of(text.substr(0, at));
    if (from.empty() || to.empty()) {
        throw UsageError(
            "a ramp is FROM..TO or FROM..TO@START..END, such as morph=0..1@2..3.5, not " +
            in_quotes(text));
    }
    ParameterRamp ramp{id, parse_value(id, from), parse_value(id, to)};
    if (info.unit == Unit::stiffness && std::min(ramp.from, ramp.to) < 0)
        throw UsageError("only a number can ramp, and " + name + "=auto is not one");
    if (at == std::string_view::npos) return ramp;

    const auto [start, end] = ends_of(text.substr(at + 1));
    ramp.start = parse_ramp_time(start).value_or(-1);
    ramp.end = parse_ramp_time(end).value_or(-1);
    if (ramp.start >= 0 && ramp.end >= ramp.start) return ramp;
    throw UsageError("a ramp's times are seconds in rising order, such as @2..3.5, not " +
                     in_quotes(text.substr(at)));
}

float ramp_value(const ParameterRamp& ramp, double seconds, double end) {
    if (seconds >= end) return ramp.to;
    if (seconds <= ramp.start || ramp.from == ramp.to) return ramp.from;
    const auto finite = [](float value) { return value == gain_off ? ramped_off_db : value; };
    const double along = std::min(1.0, (seconds + glide_seconds - ramp.start) / (end - ramp.start));
    return std::lerp(finite(ramp.from), finite(ramp.to), static_cast<float>(along));
}

}  // namespace

std::vector<ParameterRamp> take_ramps(std::vector<std::string>& settings) {
    std::vector<ParameterRamp> ramps;
    for (std::string& setting : settings) {
        const auto [name, value] = sides(setting, "NAME=VALUE, such as noise=-6");
        const Parameter id = parse_parameter(name);
        std::optional<ParameterRamp> ramp;
        if (value.contains("..")) ramp = parse_ramp(id, value);
        // The last word holds, unless both have times of their own.
        std::erase_if(ramps, [&](const ParameterRamp& earlier) {
            return earlier.id == id && !(earlier.end && ramp && ramp->end);
        });
        if (!ramp) continue;
        ramps.push_back(*ramp);
        const float in_use = ramp->to == describe(id).initial ? ramp->from : ramp->to;
        setting = std::string(describe(id).name) + "=" + format_value(id, in_use);
    }
    std::ranges::stable_sort(ramps, {}, &ParameterRamp::start);
    return ramps;
}

RampPlayer::RampPlayer(std::vector<ParameterRamp> ramps, double sample_rate, std::uint64_t frames)
    : ramps_(std::move(ramps)),
      sample_rate_(sample_rate),
      seconds_(static_cast<double>(frames) / sample_rate) {}

void RampPlayer::set_initial(Settings& settings) const {
    for (std::size_t n = ramps_.size(); n-- > 0;) settings.set(ramps_[n].id, ramps_[n].from);
}

void RampPlayer::play(Engine& engine, std::int64_t frame) const {
    const double seconds = static_cast<double>(frame) / sample_rate_;
    std::bitset<parameter_count> settled;
    for (std::size_t n = ramps_.size(); n-- > 0;) {
        const ParameterRamp& ramp = ramps_[n];
        const auto place = static_cast<std::size_t>(ramp.id);
        if (ramp.start > seconds || settled[place]) continue;
        settled[place] = true;
        const float value = ramp_value(ramp, seconds, ramp.end.value_or(seconds_));
        if (value != engine.get(ramp.id)) engine.set(ramp.id, value);
    }
}

}  // namespace teasel
