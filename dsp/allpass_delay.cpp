#include "dsp/allpass_delay.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "dsp/fir.h"
#include "dsp/thiran.h"

namespace teasel::dsp {
namespace {

constexpr int default_order = 40;
/// The filter is less exact for a positive fraction, so the range is (−0.6, 0.4].
constexpr double highest_fraction = 0.4;

}  // namespace

AllpassDelay::AllpassDelay(std::optional<int> order)
    : order_is_chosen_(order.has_value()),
      highest_order_(order.value_or(default_order)),
      denominator_(highest_order_ + 1),
      feedback_taps_(highest_order_),
      past_frames_((highest_order_ + tick_frames - 1) / tick_frames * tick_frames),
      outputs_(past_frames_ + 2 * tick_frames) {}

void AllpassDelay::tune(const float* now, MovingLength length) noexcept {
    // Each tick takes up where the last left off, since even a small step would crackle.
    const double end = length.frames + length.slope * tick_frames / 2;
    const double start = last_end_.value_or(2 * length.frames - end);
    const double middle = std::max(1.0, (start + end) / 2);
    last_end_ = end;
    length_.slope = (end - start) / tick_frames;
    if (middle == length_.frames) return;

    // Past outputs at the old length would set the filter ringing at Nyquist, so they move too.
    if (length_.frames > 0) {
        add_to_past(now, length_.frames, -1);
        add_to_past(now, middle, 1);
    }
    design(middle);
}

void AllpassDelay::restart(const float* now, double length) noexcept {
    last_end_.reset();
    std::fill_n(outputs_.begin(), past_frames_, 0.0F);
    add_to_past(now, length, 1);
    design(length);
}

// Cubic interpolation is near enough: what it misses dies away within a few frames.
void AllpassDelay::add_to_past(const float* now, double length, float weight) noexcept {
    const auto whole = static_cast<int>(length);
    const auto d = static_cast<float>(length - whole);
    const float outer = weight * d * (d - 1) / 6;
    const float inner = weight * (d + 1) * (d - 2) / 2;
    const std::array taps{outer * (d + 1), -inner * d, inner * (d - 1), -outer * (d - 2)};
    add_correlation(now - past_frames_ - whole - 2, taps, std::span(outputs_).first(past_frames_));
}

void AllpassDelay::design(double length) noexcept {
    length_.frames = length;
    const auto whole = static_cast<int>(std::ceil(length - highest_fraction));
    // A feedback loop needs one frame of plain delay, and runs faster with a few more.
    const int least_plain = order_is_chosen_ ? 1 : std::max(1, whole / 6);
    order_ = std::min(highest_order_, whole - least_plain);
    plain_delay_ = whole - order_;
    fraction_ = length - whole;

    const auto denominator = std::span(denominator_).first(order_ + 1);
    design_thiran(fraction_, wideband_prototype_order(order_), denominator);
    for (int k = 0; k < order_; ++k) feedback_taps_[k] = -denominator[order_ - k];
    feedback_.fill(0);
    std::copy_n(denominator.begin(), std::min(order_ + 1, tick_frames), feedback_.begin());
}

void AllpassDelay::read(const float* now, int first, int count, Tick& out) noexcept {
    const float* oldest = now + first - plain_delay_ - order_;
    float* delayed = outputs_.data() + past_frames_ + first;

    // All that earlier frames contribute runs on vectors; only the rest is a recursion.
    Tick sum{};
    std::fill_n(delayed, count, 0.0F);
    add_correlation(oldest, std::span(denominator_).first(order_ + 1), sum);
    add_correlation(delayed - order_, std::span(feedback_taps_).first(order_), sum);
    feed_back(feedback_, sum.data(), count);
    std::copy_n(sum.begin(), count, delayed);

    // The coefficients hold for a tick while the length moves on. The signal's gradient makes up
    // the difference, which would otherwise be a faint whistle at the rate of the ticks.
    const float slope = order_ > 0 ? static_cast<float>(length_.slope) : 0;
    const auto fraction = static_cast<float>(fraction_);
    for (int n = 0; n < count; ++n) {
        const float longer = slope * (static_cast<float>(first + n) - (tick_frames - 1) / 2.0F);
        const float gradient = (oldest[n + 1] - oldest[n - 1]) / 2;
        const float curve = oldest[n + 1] - 2 * oldest[n] + oldest[n - 1];
        out[first + n] = sum[n] - longer * (gradient - (fraction + longer / 2) * curve);
    }
}

}  // namespace teasel::dsp
