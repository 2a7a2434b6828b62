#include "engine/noise/table_player.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/ramp.h"

namespace teasel {
namespace {

using dsp::Tick;
using dsp::tick_frames;

constexpr double glide_seconds = 0.001;
constexpr double hurried_seconds = 0.015;

}  // namespace

TablePlayer::TablePlayer(double sample_rate)
    : glide_(1 - std::exp(-tick_frames / (glide_seconds * sample_rate))),
      hurried_ticks_(dsp::ticks_in(hurried_seconds, sample_rate)) {}

void TablePlayer::queue(Loan table) noexcept {
    queued_ = std::move(table);
}

void TablePlayer::cut_to(Loan table) noexcept {
    queued_.reset();
    older_.reset();
    newest_ = std::move(table);
    playing_ = {.table = newest_.get()};
    fade_ = dsp::PowerFade(true);
    played_ = 0;
}

void TablePlayer::reset() noexcept {
    cut_to({});
    period_ = 0;
    random_.seed();
}

void TablePlayer::move(double period) noexcept {
    if (period > 0) period_ = period_ > 0 ? period_ + glide_ * (period - period_) : period;
    if (!newest_) return;

    if (fade_.rests_on(true) && queued_) {
        older_ = std::exchange(newest_, std::move(queued_));
        fade_to(newest_.get(), 0);
    } else if (fade_.rests_on(true) && played_ >= newest_->length) {
        // The control step is late, and a plain loop would be heard as a beat.
        const std::size_t leap = newest_->length / 4 + random_() % (newest_->length / 2);
        fade_to(newest_.get(), playing_.next + static_cast<double>(leap));
    }

    const int ticks = newest_->fade_ticks;
    fade_.move(true, queued_ ? std::min(ticks, hurried_ticks_) : ticks);
    played_ += tick_frames;
    playing_.move(period_);
    if (!fade_.rests_on(true)) leaving_.move(period_);
}

Tick TablePlayer::read(std::size_t channel) const noexcept {
    const auto under = [&](const Head& head) {
        Tick samples;
        sinc_.read(&head.table->channels[channel][SidebandTable::margin], head.places, samples);
        return samples;
    };
    return fade_.rests_on(true) ? under(playing_) : fade_.mix(under(leaving_), under(playing_));
}

void TablePlayer::fade_to(const SidebandTable* table, double place) noexcept {
    leaving_ = std::exchange(playing_, {.table = table, .next = place});
    fade_ = dsp::PowerFade(false);
    played_ = 0;
}

void TablePlayer::Head::move(double period) noexcept {
    constexpr double fastest = SidebandTable::fastest;
    const double goal = period > 0 && table->period > 0
                            ? std::clamp(table->period / period, 1 / fastest, fastest)
                            : 1;
    if (speed == 0) speed = goal;
    const auto length = static_cast<double>(table->length);
    while (next >= length) next -= length;

    const double bend = (goal - speed) / (2 * tick_frames);
    for (int n = 0; n < tick_frames; ++n) places[n] = next + n * (speed + n * bend);
    next += tick_frames * (speed + goal) / 2;
    speed = goal;
}

}  // namespace teasel
