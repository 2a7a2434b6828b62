// The data of one tick of separation: the pitch that goes in, and the parts that come out.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "dsp/comb/allpass_delay.h"
#include "dsp/tick.h"
#include "engine/config.h"

namespace teasel {

/// The pitch during one tick.
struct Pitch {
    dsp::MovingLength period;
    bool present = false;
    bool confirmed = false;  ///< Found in the audio, and not only announced by MIDI.
    bool crowded = false;    ///< Another sound is about as loud, or louder.
    std::uint32_t note = 0;  ///< Changes when the period jumps instead of gliding.
    float weight = 0;        ///< From 0 to 1, as it grows likelier that there is a note at all,
    float certainty = 0;     ///< and that it is this one.
};

inline void add_weighted(const dsp::Tick& part, dsp::Slide weight, dsp::Tick& sum) noexcept {
    for (int n = 0; n < dsp::tick_frames; ++n) sum[n] += weight[n] * part[n];
}

/// The parts of one tick of one channel. Separators add to it, each weighted by its confidence, so
/// two can crossfade. `OtherNotes` then divides whatever their tone leaves of the input.
struct alignas(64) Separation {
    dsp::Tick tone{};
    dsp::Tick reshaped{};   ///< The tone, after the gain of each partial.
    dsp::Tick cut_noise{};  ///< The noise around partials that are turned down, to be removed.
    dsp::Tick doubtful{};   ///< Partials that are left out of `tone`, since their note is unsure.

    // With `tone`, the next three add up to the input.
    dsp::Tick other{};  ///< Partials that belong to no known note. They count as tone.
    dsp::Tick noise{};
    dsp::Tick unpitched{};
    dsp::Tick cut_other{};  ///< Like `cut_noise`, but out of `other`.

    dsp::Tick noise_change{};  ///< What `dynamics` and `morph` add to the noise.

    // Stems, which are made only on request.
    dsp::Tick odd{};
    std::array<dsp::Tick, max_partials> partials{};

    bool tone_wanted = true;  ///< If not, the output is the input, however that is divided.
    bool notes_wanted =
        false;  ///< Whether `dynamics` or `morph` is in use, and needs `banked_tone`.
    bool odd_wanted = false;
    int partials_wanted = 0;

    void clear() noexcept {
        tone = reshaped = cut_noise = doubtful = other = cut_other = noise_change = odd = {};
        std::fill_n(partials.begin(), partials_wanted, dsp::Tick{});
    }

    void add(const Separation& parts, dsp::Slide weight) noexcept {
        add_weighted(parts.tone, weight, tone);
        add_weighted(parts.reshaped, weight, reshaped);
        add_weighted(parts.cut_noise, weight, cut_noise);
        add_weighted(parts.odd, weight, odd);
        for (int k = 0; k < partials_wanted; ++k)
            add_weighted(parts.partials[k], weight, partials[k]);
    }
};

}  // namespace teasel
