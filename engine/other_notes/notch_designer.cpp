#include "engine/other_notes/notch_designer.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/simd/vectorised.h"
#include "engine/other_notes/peak_window.h"

namespace teasel {
namespace {

/// The window peaks this near its end, so that a new note shows at once.
constexpr double falling_share = 0.04;

std::vector<float> lopsided_window(int size) {
    std::vector<float> window(size);
    for (int n = 0; n < size; ++n) {
        const double along = (n + 0.5) / size;
        const double rise = std::min(1.0, along / (1 - falling_share));
        const double fall = std::min(1.0, (1 - along) / falling_share);
        window[n] = static_cast<float>(std::sin(std::numbers::pi / 2 * rise) *
                                       std::pow(std::sin(std::numbers::pi / 2 * fall), 2));
    }
    return window;
}

}  // namespace

NotchDesigner::NotchDesigner(double sample_rate, const NotchStyle& style)
    : style_(style),
      window_(lopsided_window(peak_window_frames(sample_rate) / style.window_divisor)),
      bin_hz_(sample_rate / window_frames()),
      dft_(window_frames()),
      spectrum_(dft_.bins()),
      peak_cut_(dft_.bins(), bin_hz_, style.scale),
      solo_detector_(dft_.bins()),
      minimum_phase_(window_frames()),
      power_(dft_.bins()),
      prominence_(power_),
      cut_(power_) {}

dsp::PartitionedFir NotchDesigner::design(std::span<const std::span<const float>> recent,
                                          double seconds) {
    dsp::vectorised([&, kept = static_cast<float>(std::exp(-seconds / style_.memory_seconds))] {
        for (float& bin : power_) bin *= kept;
    });
    // The channels share one filter, which keeps the stereo image still.
    for (const std::span<const float> channel : recent) {
        dft_.forward(channel.data(), window_, spectrum_);
        dft_.add_power(spectrum_, power_);
    }

    peak_cut_.find_prominence(power_, prominence_);
    peak_cut_.find_cut(prominence_, style_.rule, cut_);
    return {minimum_phase_.taps_for(cut_), partition_dft_};
}

float NotchDesigner::find_solo(float hz, double seconds) noexcept {
    solo_detector_.hear(power_, cut_, hz / bin_hz_, seconds);
    return solo_detector_.solo();
}

}  // namespace teasel
