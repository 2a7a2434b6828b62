#include "engine/chord/string_tuner.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "dsp/ramp.h"
#include "dsp/string_fit.h"

namespace teasel {
namespace {

/// The others are each half of the last. Longer would blur a partial that drifts as it decays.
constexpr double longest_window_seconds = 0.34;
constexpr double report_seconds = 0.01;
/// How far the first guess of B may be off: an upright is not a grand.
constexpr double first_stiffness_ratio = 6;

}  // namespace

StringTuner::StringTuner(const EngineConfig& config, bool with_phantoms)
    : sample_rate_(config.sample_rate),
      with_phantoms_(with_phantoms),
      report_interval_(dsp::tick_frames * dsp::ticks_in(report_seconds, sample_rate_)),
      tap_(sample_rate_, config.channels, longest_window_seconds) {
    auto frames = static_cast<std::int64_t>(longest_window_seconds * sample_rate_);
    for (Window& window : windows_) window.frames = std::exchange(frames, frames / 2);
}

void StringTuner::exchange(Heard input, std::int64_t frame, const Settings& settings,
                           Voices& voices) noexcept {
    tap_.send(input, frame);
    // One a tick, so that a chord's designs do not all land in one block.
    if (StringDesign design; designs_.try_pop(design)) voices.refine(design);
    if (frame % report_interval_ != 0) return;

    Report report{frame, settings[Parameter::lock], settings[Parameter::inharmonicity] >= 0, {}};
    for (int slot = 0; slot < max_voices; ++slot) report.voices[slot] = voices.report(slot);
    static_cast<void>(reports_.try_push(report));
}

void StringTuner::control(DispersionCombs* combs) {
    std::optional<Report> latest;
    for (Report report; reports_.try_pop(report);) latest = report;
    tap_.receive();
    if (!latest) return;

    for (int slot = 0; slot < max_voices; ++slot) {
        const VoiceReport& voice = latest->voices[slot];
        String& string = strings_[slot];
        if (voice.strike != string.strike)
            string = {.strike = voice.strike, .struck_at = -1, .combed = {}};
        if (voice.strike == 0) continue;
        if (voice.struck_at != string.struck_at) {
            string.struck_at = voice.struck_at;
            string.most_found = 0;
            string.due_at = voice.struck_at + windows_.back().frames;
        }
        if (tap_.end() >= string.due_at) measure(slot, *latest);
        if (combs != nullptr) redesign_comb(slot, voice, *combs);
    }
}

// The longest that lies within the note. Strings that are due together share its spectrum.
StringTuner::Window* StringTuner::window_for(std::int64_t age) {
    const std::int64_t heard = std::min(age, tap_.end() - tap_.begin());
    const auto window =
        std::ranges::find_if(windows_, [&](const Window& w) { return w.frames <= heard; });
    if (window == windows_.end()) return nullptr;
    if (window->found_at != tap_.end()) {
        window->found_at = tap_.end();
        window->peaks = window->finder.find(tap_.last(window->frames));
    }
    return &*window;
}

void StringTuner::measure(int slot, Report& report) {
    String& string = strings_[slot];
    VoiceReport& voice = report.voices[slot];
    const Window* window = window_for(tap_.end() - voice.struck_at);
    if (window == nullptr) return;
    // On a common grid, so that old notes fall due together.
    const std::int64_t interval = window->frames / 4;
    string.due_at = (tap_.end() / interval + 1) * interval;

    std::vector<dsp::StiffString> known;
    for (const VoiceReport& other : report.voices) {
        if (other.strike != 0 && &other != &voice) known.push_back(other.expected);
    }
    const double resolution = 1 / static_cast<double>(window->frames);
    const bool stiffness_is_free = !report.stiffness_is_given;
    const auto fit = dsp::fit_string(
        window->peaks,
        {.expected = voice.expected,
         .pitch_ratio = std::exp2(report.range_cents / 1200 * (string.found ? 0.5 : 1)),
         .stiffness_ratio = stiffness_is_free ? (string.found ? 2 : first_stiffness_ratio) : 1,
         .resolution = resolution,
         .others = known});

    const bool longest = window == &windows_.front();
    string.found = fit.has_value() && longest;
    string.misses = fit || !longest ? 0 : string.misses + 1;
    StringDesign design{.strike = voice.strike,
                        .revision = ++string.revision,
                        .given_hz = voice.hz,
                        .silent = string.misses > 1,
                        .string = {}};
    if (fit) {
        // A dying note says less than it did, and the earlier fit stands.
        if (fit->partials_found >= string.most_found) voice.expected = fit->string;
        if (longest) string.most_found = std::max(string.most_found, fit->partials_found);
        design.string = voice.expected;
        lay_partials(design, sample_rate_, static_cast<int>(known.size()) + 1);
        fit_partials(design, window->peaks, known, resolution);
        if (with_phantoms_ && design.string.stiffness > 0) add_phantoms(design);
    }
    if (fit || design.silent) static_cast<void>(designs_.try_push(design));
}

void StringTuner::redesign_comb(int slot, const VoiceReport& voice, DispersionCombs& combs) {
    // Each swap is a crossfade between two filters, so an estimate must have moved to earn one.
    dsp::StiffString& combed = strings_[slot].combed;
    const auto moved = [&](double number) {
        return std::abs(combed.partial(number) / voice.expected.partial(number) - 1) > 1e-4;
    };
    if (!moved(1) && !moved(20)) return;
    combed = voice.expected;
    combs.design(slot, voice.strike, combed);
}

}  // namespace teasel
