#include "engine/noise/noise_fit.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "dsp/noise/formant_cells.h"
#include "dsp/noise/levinson.h"

namespace teasel {
namespace {

constexpr double frame_seconds = 0.04;  // Rounded up to a power of two.
constexpr std::size_t shortest_frame_divisor = 8;
constexpr double sudden = 2;  // As a ratio of one frame's energy to the next.
constexpr int steady_frames_per_design = 2;

// Together these bound the depth of the spectrum, so that the filter stays stable in float
// whatever it is fitted to.
constexpr double narrowest_peak_hz = 10;
constexpr double white_floor = 1e-9;

constexpr double two_pi = 2 * std::numbers::pi;

// The lags must span milliseconds to tell apart the bands between the low partials.
std::size_t order_at(double sample_rate) {
    constexpr double seconds = 0.004;
    constexpr std::size_t highest = 512;
    const auto blocks = std::lround(seconds * sample_rate / dsp::all_pole_block);
    return std::min(static_cast<std::size_t>(blocks) * dsp::all_pole_block, highest);
}

// Half of the period at most, or the formants would take the comb's peaks for their own.
std::size_t formant_order_for(double period) {
    constexpr std::size_t fewest_cells = 4;
    constexpr std::size_t most_cells = dsp::FormantCells::capacity;
    if (period == 0) return 2 * most_cells;
    return 2 * std::clamp(static_cast<std::size_t>(period / 4), fewest_cells, most_cells);
}

std::vector<double> lag_window(std::size_t order, double sample_rate) {
    std::vector<double> window(order + 1, 1);
    for (std::size_t lag = 1; lag <= order; ++lag) {
        const double spread = two_pi * narrowest_peak_hz * static_cast<double>(lag) / sample_rate;
        window[lag] = std::exp(-spread * spread / 2) / (1 + white_floor);
    }
    return window;
}

dsp::Whitener whitener_of(const dsp::AllPoleModel& model) {
    dsp::Whitener taps{};
    std::ranges::transform(model.denominator, taps.rbegin(),
                           [](double tap) { return static_cast<float>(tap); });
    return taps;
}

}  // namespace

NoiseFit::NoiseFit(double sample_rate)
    : sample_rate_(sample_rate),
      frame_size_(std::bit_ceil(static_cast<std::size_t>(frame_seconds * sample_rate))),
      order_(order_at(sample_rate)),
      lag_window_(lag_window(order_, sample_rate)),
      autocorrelation_(frame_size_, order_),
      comb_fit_(frame_size_, lag_window_) {}

NoiseDesign NoiseFit::first_guess() {
    constexpr double corner_hz = 1000;
    const double pole = std::exp(-two_pi * corner_hz / sample_rate_);
    const dsp::AllPoleModel slope{.denominator = {1, -pole}, .gain = std::sqrt(1 - pole * pole)};
    NoiseDesign design = whole_design(slope);
    design.whitener = whitener_of(slope);
    white_ = dsp::WhiteNoise(history_seed);
    return design;
}

void NoiseFit::add(const NoiseSnapshot& snapshot) {
    if (snapshot.run != run_) start_run(snapshot.run);
    // A splice would be fitted as a click.
    if (snapshot.index != next_index_) start_frame();
    next_index_ = snapshot.index + 1;
    period_ = snapshot.period;
    // A knob that leaves its rest must not wait for the next frame.
    if (snapshot.split != split_) staleness_ = steady_frames_per_design;
    split_ = snapshot.split;

    for (const dsp::Tick& tick : snapshot.ticks) {
        frame_.insert(frame_.end(), tick.begin(), tick.end());
        frame_energy_ += dsp::energy(tick);
    }
    if (!frame_is_ready()) return;

    if (autocorrelation_.add(frame_)) {
        // A design costs five times what a frame does, and steady noise needs fewer of them.
        const bool steady = frame_.size() == frame_size_ &&
                            frame_energy_ < sudden * last_frame_energy_ &&
                            frame_energy_ * sudden > last_frame_energy_;
        staleness_ += steady ? 1 : steady_frames_per_design;
    }
    last_frame_energy_ = frame_energy_;
    start_frame();
}

std::unique_ptr<NoiseDesign> NoiseFit::new_design() {
    if (staleness_ < steady_frames_per_design) return nullptr;
    staleness_ = 0;
    std::vector<double> lags = autocorrelation_.normalised();
    if (lags.empty()) return nullptr;
    std::ranges::transform(lags, lag_window_, lags.begin(), std::multiplies());

    auto design = std::make_unique<NoiseDesign>(split_ ? split_design(lags)
                                                       : whole_design(dsp::levinson(lags)));
    design->whitener = whitener_of(dsp::levinson(std::span(lags).first(design->whitener.size())));
    design->run = run_;
    return design;
}

void NoiseFit::start_run(std::uint32_t run) {
    run_ = run;
    white_ = dsp::WhiteNoise(history_seed);
    autocorrelation_.clear();
    last_frame_energy_ = 0;
    staleness_ = 0;
    start_frame();
}

void NoiseFit::start_frame() {
    frame_.clear();
    frame_energy_ = 0;
}

// A sudden rise ends the frame early, or an attack would have the colour of the rest before it.
bool NoiseFit::frame_is_ready() const {
    const std::size_t size = frame_.size();
    const bool can_end = size >= frame_size_ / shortest_frame_divisor && std::has_single_bit(size);
    return size == frame_size_ || (can_end && frame_energy_ > sudden * last_frame_energy_);
}

NoiseDesign NoiseFit::whole_design(const dsp::AllPoleModel& model) {
    dsp::AllPoleDesign unrolled(model);
    dsp::AllPoleFilter filter(order_);
    std::array<float, dsp::all_pole_block> block{};
    for (std::size_t warmed = 0; warmed < 2 * order_; warmed += block.size()) {
        white_.fill(block);
        filter.process(unrolled, block);
    }
    return {.whole = std::move(unrolled),
            .history = {filter.history().begin(), filter.history().end()}};
}

NoiseDesign NoiseFit::split_design(std::span<const double> lags) {
    const auto power = autocorrelation_.power();
    const dsp::Comb comb = period_ > 0
                               ? comb_fit_.comb_at(period_, power, formant_order_for(period_))
                               : dsp::comb_in(dsp::levinson(lags).denominator, dsp::whitener_order);
    const dsp::AllPoleModel formants =
        comb_fit_.formants(power, comb, formant_order_for(comb.period));
    return {.comb = comb, .formants = dsp::pole_pairs(formants.denominator)};
}

}  // namespace teasel
