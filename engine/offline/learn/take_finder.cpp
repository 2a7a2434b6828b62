#include "engine/offline/learn/take_finder.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>

#include "engine/midi/note_numbers.h"
#include "engine/offline/analysis/measures.h"
#include "engine/offline/analysis/note_finder.h"
#include "engine/offline/learn/attack_meter.h"
#include "engine/offline/learn/motion_meter.h"
#include "engine/offline/learn/sustain_meter.h"

namespace teasel {
namespace {

// In seconds.
constexpr double shortest_sustain = 0.1;
constexpr double longest_sustain = 3;
/// A note's pitch is found after it has begun.
constexpr double lead_in = 0.05;

/// Further below a note's own level lie its swell and its reverberation.
constexpr double sustain_range_db = 10;
/// Wider than pp to ff: what lies below is hum, or a string that rings on.
constexpr double takes_range_db = 40;
constexpr double least_tone_to_noise_db = 6;

Segment steady_part(const PitchTrace& trace, Segment sustain) {
    const auto first = trace.level_db.begin() + static_cast<std::ptrdiff_t>(sustain.first);
    std::vector<double> levels(first, first + static_cast<std::ptrdiff_t>(sustain.size()));
    const double least = quantile(levels, 0.9) - sustain_range_db;
    while (trace.level_db[sustain.first] < least) ++sustain.first;
    while (trace.level_db[sustain.end - 1] < least) --sustain.end;
    sustain.end = std::min(sustain.end, sustain.first + trace.points(longest_sustain));
    return sustain;
}

/// The power of every `stride`th partial.
double total_power(std::span<const double> levels, std::size_t stride = 1) {
    double power = 0;
    for (std::size_t k = stride; k <= levels.size(); k += stride) {
        power += std::pow(10, levels[k - 1] / 10);
    }
    return power;
}

/// Whether the partials between every `stride`th are too faint to be partials at all.
bool lies_higher(const Take& take, std::size_t stride) {
    constexpr double least_share = 0.003;
    const auto others = [stride](std::span<const double> levels) {
        return total_power(levels) - total_power(levels, stride);
    };
    return others(take.partials) - others(take.floors) < least_share * total_power(take.partials);
}

/// Whether another note leads into this one with no rest, and no deep dip in the level.
bool is_slurred(const PitchTrace& trace, const FoundNote& note) {
    constexpr double deepest_dip_db = 10;
    constexpr double least_step_cents = 60;
    const std::size_t reach = trace.points(lead_in);
    if (note.whole.first < reach) return false;
    const std::size_t before = note.whole.first - reach;
    const auto around = std::span(trace.level_db).subspan(before, 2 * reach);
    return trace.hz[before] > 0 &&
           std::abs(cents_above(trace.hz[before], note.hz)) > least_step_cents &&
           std::ranges::min(around) > trace.level_db[note.sustain.first] - deepest_dip_db;
}

std::span<const float> loudest_channel(Excerpt excerpt) {
    return std::ranges::max(excerpt, {}, [](std::span<const float> channel) {
        return std::inner_product(channel.begin(), channel.end(), channel.begin(), 0.0);
    });
}

class TakeMeter {
public:
    TakeMeter(const EngineConfig& config, Recording& recording, const PitchTrace& trace)
        : rate_(config.sample_rate), trace_(trace), excerpts_(recording, config.channels) {}

    /// At `ratio` times the pitch that was traced. Notes must come in order.
    std::optional<Take> measure(const FoundNote& note, double ratio) {
        const Segment steady = steady_part(trace_, note.sustain);
        const double seconds = trace_.seconds(steady.size());
        if (seconds < std::max(shortest_sustain, fewest_periods / (ratio * note.hz))) return {};
        const std::size_t lead = trace_.points(lead_in);
        std::vector<double> pitches(lead, ratio * note.hz);
        for (std::size_t n = note.whole.first; n < steady.end; ++n) {
            pitches.push_back(ratio * (note.holds(trace_.hz[n]) ? trace_.hz[n] : note.hz));
        }
        const double start = trace_.seconds(steady.first);
        const double origin = trace_.seconds(note.whole.first) - trace_.seconds(lead);
        const long skipped = std::lround(start * rate_) - std::lround(origin * rate_);
        const Excerpt whole =
            excerpts_.take(std::lround(origin * rate_), skipped + std::lround(seconds * rate_));
        std::vector<std::span<const float>> sustain;
        for (const std::span<const float> channel : whole)
            sustain.push_back(channel.subspan(skipped));
        Take take = measure_sustain(sustain, rate_, std::span(pitches).last(steady.size()));
        take.start = start;
        take.end = start + seconds;
        if (power_db(total_power(take.partials)) <
            power_db(total_power(take.floors)) + least_tone_to_noise_db) {
            return {};
        }

        const std::vector<TrackPoint> points =
            track_partials(loudest_channel(whole), rate_, pitches, partials_to_track(take));
        const auto held =
            std::ranges::lower_bound(points, start - origin, {}, &TrackPoint::seconds);
        measure_motion({held, points.end()}, take);
        take.slurred = is_slurred(trace_, note);
        measure_attack(points, trace_.seconds(lead), take);
        return take;
    }

    /// Where the name lies a whole number of times above or below the trace, the lower pitch
    /// stands only if it has partials of its own.
    std::optional<Take> measure_named(const FoundNote& note, double named_hz) {
        constexpr double most_times = 4;
        constexpr double tolerance_cents = 70;
        const double ratio = std::max(named_hz / note.hz, note.hz / named_hz);
        const double times = std::round(ratio);
        if (times < 2 || times > most_times ||
            std::abs(cents_above(ratio, times)) > tolerance_cents) {
            return measure(note, 1);
        }
        const double lower = named_hz < note.hz ? 1 / times : 1;
        auto take = measure(note, lower);
        if (take && !lies_higher(*take, static_cast<std::size_t>(times))) return take;
        return measure(note, lower * times);
    }

private:
    double rate_;
    const PitchTrace& trace_;
    Excerpts excerpts_;
};

FoundTakes trace_takes(const EngineConfig& config, Recording& recording,
                       std::optional<int> named_note) {
    // Held below a note, the trace would settle on a whole fraction of its pitch.
    EngineConfig open_above = config;
    open_above.range.highest = NoteRange{}.highest;
    const PitchTrace trace = trace_pitch(open_above, recording);
    const std::vector<FoundNote> notes = find_notes(trace);
    TakeMeter meter(config, recording, trace);
    FoundTakes found;
    double loudest = silence_db;
    double longest = 0;
    for (const FoundNote& note : notes) {
        auto take = named_note ? meter.measure_named(note, note_hz(*named_note, config.tuning_hz))
                               : meter.measure(note, 1);
        if (!take) continue;
        const auto nearest = static_cast<int>(std::lround(hz_note(take->hz, config.tuning_hz)));
        if (!config.range.contains(nearest)) continue;
        loudest = std::max(loudest, take->loudness);
        longest = std::max(longest, take->end - take->start);
        found.takes.push_back(std::move(*take));
    }
    // In the file of one note, whatever is much shorter or fainter is its attack or its end.
    const double shortest = named_note ? longest / 2 : 0;
    const double faintest = loudest - (named_note ? takes_range_db / 2 : takes_range_db);
    std::erase_if(found.takes, [&](const Take& take) {
        return take.loudness < faintest || take.end - take.start < shortest;
    });
    found.passed_over = static_cast<int>(notes.size() - found.takes.size());
    return found;
}

}  // namespace

FoundTakes find_takes(EngineConfig config, Recording& recording, std::optional<int> named_note) {
    FoundTakes found = trace_takes(config, recording, named_note);
    if (!found.takes.empty() || !named_note) return found;
    // A pitch that cannot be followed may still be locked to.
    config.held_hz = {std::max(min_pitch_hz, note_hz(*named_note, config.tuning_hz))};
    return trace_takes(config, recording, named_note);
}

}  // namespace teasel
