#include "engine/offline/analysis/chord_check.h"

#include <cstddef>
#include <utility>

#include "dsp/decibels.h"
#include "engine/hearing/key_listener.h"
#include "engine/offline/analysis/excerpts.h"

namespace teasel {
namespace {

// In hops, of which a second has about 60.
constexpr int least_pitched = 20;
constexpr int enough_for_a_melody = 120;
constexpr int enough_pitched = 600;
constexpr int most_heard = 1800;

constexpr double least_struck_share = 0.8;
constexpr double least_chord_share = 0.45;

struct Tally {
    int pitched_hops = 0;
    int chord_hops = 0;
    double notes = 0;  // Summed over the hops, like the next.
    double struck_notes = 0;

    void add(const KeyChances& chances) noexcept {
        float sounding = 0;
        float struck = 0;
        for (int key = 0; key < key_count; ++key) {
            const float sureness = dsp::rising(chances.sounded[key], 0.4F, 0.7F);
            sounding += sureness;
            struck += sureness * chances.struck[key];
        }
        if (sounding > 0.5F) ++pitched_hops;
        if (struck > 1.7F) ++chord_hops;
        notes += sounding;
        struck_notes += struck;
    }
};

}  // namespace

bool has_chords(const EngineConfig& config, Recording& recording) {
    KeyListener listener(config);
    Excerpts excerpts(recording, config.channels);
    const std::ptrdiff_t hop = listener.hop();
    Tally tally;
    for (int hops = 0; hops < most_heard && tally.pitched_hops < enough_pitched; ++hops) {
        if (std::cmp_greater(hops * hop, excerpts.frames_read())) break;
        tally.add(listener.hear(excerpts.take(hops * hop, hop), {}));
        if (tally.pitched_hops >= enough_for_a_melody && tally.struck_notes < tally.notes / 2)
            break;
    }
    return tally.pitched_hops >= least_pitched &&
           tally.struck_notes > least_struck_share * tally.notes &&
           tally.chord_hops > least_chord_share * tally.pitched_hops;
}

}  // namespace teasel
