#include "dsp/comb/allpass_delay.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <functional>
#include <span>
#include <utility>

#include "dsp/comb/thiran.h"
#include "dsp/simd/vectorised.h"

namespace teasel::dsp {
namespace {

/// The filter is less exact for a positive fraction, so the range is (−0.6, 0.4].
constexpr double highest_fraction = 0.4;

}  // namespace

AllpassDelay::AllpassDelay(std::optional<int> order)
    : order_is_chosen_(order.has_value()),
      highest_order_(order.value_or(ThiranCurve::order)),
      curve_(highest_fraction - 0.5),
      denominator_(std::max(highest_order_ + 1, tick_frames)),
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
    vectorised([&] {
        if (length_.frames > 0) move_past(now, length_.frames, middle);
        design(middle);
    });
}

void AllpassDelay::restart(const float* now, double length) noexcept {
    last_end_.reset();
    std::ranges::fill(outputs_, 0.0F);
    add_to_past(now, length, cubic_taps(length));
    design(length);
}

// Cubic interpolation is near enough: what it misses dies away within a few frames.
AllpassDelay::CubicTaps AllpassDelay::cubic_taps(double length) noexcept {
    const auto d = static_cast<float>(length - static_cast<int>(length));
    const float outer = d * (d - 1) * (1.0F / 6);
    const float inner = (d + 1) * (d - 2) / 2;
    return {outer * (d + 1), -inner * d, inner * (d - 1), -outer * (d - 2)};
}

void AllpassDelay::add_to_past(const float* now, double length, CubicTaps taps) noexcept {
    const float* signal = now - past_frames_ - static_cast<int>(length) - 2;
    for (int first = 0; first < past_frames_; first += tick_frames) {
        Tick change;
        for (int n = 0; n < tick_frames; ++n) {
            const float* x = signal + first + n;
            change[n] = taps[0] * x[0] + taps[1] * x[1] + taps[2] * x[2] + taps[3] * x[3];
        }
        float* past = &outputs_[first];
        for (int n = 0; n < tick_frames; ++n) past[n] += change[n];
    }
}

void AllpassDelay::move_past(const float* now, double from, double to) noexcept {
    CubicTaps old_taps = cubic_taps(from);
    CubicTaps new_taps = cubic_taps(to);
    if (static_cast<int>(from) == static_cast<int>(to)) {
        std::ranges::transform(new_taps, old_taps, new_taps.begin(), std::minus());
    } else {
        std::ranges::transform(old_taps, old_taps.begin(), std::negate());
        add_to_past(now, from, old_taps);
    }
    add_to_past(now, to, new_taps);
}

void AllpassDelay::design(double length) noexcept {
    length_.frames = length;
    const auto whole = static_cast<int>(std::ceil(length - highest_fraction));
    // A feedback loop needs one frame of plain delay, and runs faster with a few more.
    const int least_plain = order_is_chosen_ ? 1 : std::max(1, whole / 6);
    order_ = std::min(highest_order_, whole - least_plain);
    plain_delay_ = whole - order_;
    fraction_ = length - whole;

    if (order_ == ThiranCurve::order) {
        design_by_curve();
        return;
    }
    const auto denominator = std::span(denominator_).first(order_ + 1);
    design_thiran(fraction_, wideband_prototype_order(order_), denominator);
    for (int k = 0; k < order_; ++k) feedback_taps_[k] = -denominator[order_ - k];
    for (int k = order_ + 1; k < tick_frames; ++k) denominator_[k] = 0;
}

void AllpassDelay::design_by_curve() noexcept {
    const ThiranCurve::Coefficients tail = curve_.at(static_cast<float>(fraction_));
    denominator_[0] = 1;
    std::memcpy(&denominator_[1], tail.data(), ThiranCurve::order * sizeof(float));
    float* taps = feedback_taps_.data();
    for (int k = 0; k < ThiranCurve::order; ++k) taps[k] = -tail[ThiranCurve::order - 1 - k];
    Tick response;
    std::memcpy(response.data(), &tail[ThiranCurve::order], sizeof response);
    ringing_.set(response);
}

void AllpassDelay::read(const float* now, int first, int count, Tick& out) noexcept {
    const float* oldest = now + first - plain_delay_ - order_;
    float* delayed = outputs_.data() + past_frames_ + first;
    // A whole tick is kept out of `outputs_` until it ends: loading across a fresh store stalls.
    const bool whole = count == tick_frames;
    if (!whole) std::fill_n(delayed, count, 0.0F);
    tick_is_written_ = !whole;

    vectorised([&] {
        // All that earlier frames contribute runs on vectors; only the rest is a recursion.
        std::memcpy(latest_.data(), oldest, sizeof latest_);
        add_correlation(oldest + 1, std::span(denominator_).subspan(1, order_), latest_);
        add_correlation(delayed - order_, std::span(feedback_taps_).first(order_), latest_);
        if (order_ == ThiranCurve::order) {
            ringing_.add(std::exchange(latest_, {}), latest_);
        } else {
            feed_back(std::span(denominator_).first<tick_frames>(), latest_.data(), count);
        }

        // The coefficients hold for a tick while the length moves on. The signal's gradient makes
        // up the difference, which would otherwise be a faint whistle at the rate of the ticks.
        const float slope = order_ > 0 ? static_cast<float>(length_.slope) : 0;
        const auto fraction = static_cast<float>(fraction_);
        Tick moved;
        for (int n = 0; n < tick_frames; ++n) {
            const float longer = slope * (static_cast<float>(first + n) - (tick_frames - 1) / 2.0F);
            const float gradient = (oldest[n + 1] - oldest[n - 1]) / 2;
            const float curve = oldest[n + 1] - 2 * oldest[n] + oldest[n - 1];
            moved[n] = latest_[n] - longer * (gradient - (fraction + longer / 2) * curve);
        }
        if (whole) {
            out = moved;
            return;
        }
        std::copy_n(latest_.begin(), count, delayed);
        std::copy_n(moved.begin(), count, out.begin() + first);
    });
}

void AllpassDelay::advance() noexcept {
    vectorised([&] {
        float* tick = &outputs_[past_frames_];
        if (tick_is_written_) std::memcpy(latest_.data(), tick, sizeof latest_);
        for (float* past = outputs_.data(); past + tick_frames < tick; past += tick_frames)
            std::memcpy(past, past + tick_frames, sizeof latest_);
        std::memcpy(tick - tick_frames, latest_.data(), sizeof latest_);
        std::fill_n(tick, tick_frames, 0.0F);
    });
}

}  // namespace teasel::dsp
