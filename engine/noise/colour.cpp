#include "engine/noise/colour.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

// The lowest note, with `noise-pitch` two octaves down.
constexpr double lowest_comb_hz = 6;
// g at `noise-tuned=1`: peaks 32 dB above the valleys, that die away in about 20 periods.
constexpr double most_tuned = -0.95;

double ratio_of(float semitones) noexcept {
    return semitones == 0 ? 1 : std::exp2(semitones / 12.0);
}

// Of equal gain, since both filters have the same input, and with no corners: they would spread
// the bass into a quiet treble.
std::vector<float> fade_in_curve(std::size_t size) {
    constexpr double quarter_turn = std::numbers::pi / 2;
    const auto ease = [](double along) { return std::pow(std::sin(quarter_turn * along), 2); };
    std::vector<float> curve(size);
    for (double place = 0.5; float& share : curve) {
        share = static_cast<float>(ease(ease(place++ / static_cast<double>(size))));
    }
    return curve;
}

}  // namespace

Colour::Colour(double sample_rate, NoiseDesign first_guess)
    : first_guess_(std::move(first_guess)),
      fade_in_(fade_in_curve(first_guess_.history.size())),
      playing_(first_guess_.history.size()),
      leaving_(first_guess_.history.size()),
      comb_(sample_rate / lowest_comb_hz) {
    reset();
}

Tick Colour::process(const Tick& excitation, const NoiseControls& controls) noexcept {
    power_ = std::lerp(power_, dsp::energy(excitation) / tick_frames, 0.25F);
    // The comb comes first: in white noise, a jump of its period cannot be heard as a click.
    const Tick tuned = comb_.process(excitation, next_comb(controls));
    const auto through = [&](Filter& filter) {
        const NoiseDesign& design = design_of(filter);
        if (!design.whole)
            return filter.cells.process(tuned, ratio_of(controls.formant), controls.focus);
        Tick block = tuned;
        filter.whole.process(*design.whole, block);
        return block;
    };

    Tick output = through(playing_);
    if (!fading()) return output;
    const Tick old = through(leaving_);
    for (int n = 0; n < tick_frames; ++n)
        output[n] = old[n] + fade_in_[faded_++] * (output[n] - old[n]);
    return output;
}

dsp::Comb Colour::next_comb(const NoiseControls& controls) noexcept {
    const dsp::Comb measured = design_of(playing_).comb;
    measured_gain_.move(static_cast<float>(measured.gain),
                        static_cast<int>(fade_in_.size()) / tick_frames);
    if (measured.period > 0) period_ = measured.period;
    if (controls.period > 0) period_ = controls.period;
    if (period_ == 0) return {};

    const double goal = controls.tuned > 0 ? most_tuned : 0;
    return {.period = period_ / ratio_of(controls.pitch),
            .gain = std::lerp(measured_gain_.slide().to, goal, std::abs(controls.tuned))};
}

void Colour::fade_to(Loan design) noexcept {
    std::swap(playing_, leaving_);
    playing_.design = std::move(design);
    start(playing_);
    faded_ = 0;
}

void Colour::reset() noexcept {
    playing_.design.reset();
    leaving_.design.reset();
    power_ = 0;
    start(playing_);
    faded_ = fade_in_.size();
    comb_.reset();
    measured_gain_ = dsp::Ramp(0);
    period_ = 0;
}

// A filter never takes over the state of the last: from there it could ring 60 dB too loud.
void Colour::start(Filter& filter) noexcept {
    const NoiseDesign& design = design_of(filter);
    if (design.whole) {
        filter.whole.set_history(design.history, std::sqrt(power_));
    } else {
        filter.cells.start(design.formants);
    }
}

}  // namespace teasel
