#include "engine/analysis/analysis.h"

#include <cmath>

#include "engine/analysis/listener.h"
#include "engine/analysis/note_finder.h"
#include "engine/analysis/string_notes.h"
#include "engine/pitch.h"

namespace teasel {
namespace {

HeardNote describe(const PitchTrace& trace, const FoundNote& found, const TimbreMeter& meter,
                   const EngineConfig& config) {
    const auto [hz, vibrato] = measure_intonation(trace, found);
    const double exact_note = hz_note(hz, config.tuning_hz);
    const auto note = static_cast<int>(std::lround(exact_note));
    return {.start = trace.seconds(found.whole.first),
            .end = trace.seconds(found.whole.end),
            .note = note,
            .hz = hz,
            .cents = 100 * (exact_note - note),
            .vibrato = vibrato,
            .timbre = meter.timbre(hz, config.sample_rate)};
}

}  // namespace

Analysis analyze_recording(const EngineConfig& config, Recording& recording) {
    if (config.instrument != Instrument::harmonic ||
        config.settings[Parameter::inharmonicity] > 0) {
        return analyze_strings(config, recording);
    }
    Analysis analysis{config.tuning_hz, trace_pitch(config, recording), {}};
    Listener listener(config, recording, measured_partials);
    std::size_t point = 0;
    for (const FoundNote& found : find_notes(analysis.trace)) {
        TimbreMeter meter;
        for (; point < found.sustain.end; ++point) {
            const Hop* hop = listener.next();
            if (hop && point >= found.sustain.first && found.holds(hop->hz)) meter.add(*hop);
        }
        analysis.notes.push_back(describe(analysis.trace, found, meter, config));
    }
    return analysis;
}

}  // namespace teasel
