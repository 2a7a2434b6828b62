#include "engine/melody/centred_separator.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "engine/parts/separator.h"

namespace teasel {
namespace {

using dsp::Amplitude;
using dsp::CycleTransform;
using dsp::PartialSmoother;
using dsp::Tick;
using dsp::tick_frames;

/// The newest part of the lookahead is left for the track to correct itself in.
constexpr double settling_share = 0.25;
/// No mean reaches across a greater change from one period to the next.
constexpr double largest_step = 0.035;

}  // namespace

CentredSeparator::CentredSeparator(const EngineConfig& config, double longest_period,
                                   int track_delay, CentredSeparator* leader)
    : leader_(leader),
      track_delay_(track_delay),
      attack_ticks_(dsp::ticks_in(0.002, config.sample_rate)),
      release_ticks_(dsp::ticks_in(0.015, config.sample_rate)),
      settling_(settling_share * (latency_of(config) - track_delay)),
      transform_(longest_period),
      scratch_(CycleTransform::partials_in(longest_period)) {
    const dsp::Waveform silence(longest_period);
    const Frame frame{{silence, silence, silence, silence}};
    channels_.assign(
        config.channels,
        {silence, PartialSmoother(static_cast<int>(scratch_.size())), {frame, frame}, {}});
}

void CentredSeparator::tune(double time, const PitchTrack& track,
                            std::span<const dsp::History> input, const Gains& gains,
                            const Separation& wanted) noexcept {
    const bool present = time >= 0 && track.at(time).present;
    confidence_.move(present ? track.at(time).weight : 0, present ? attack_ticks_ : release_ticks_);
    for (Channel& channel : channels_) {
        channel.tick.partials_wanted = wanted.partials_wanted;
        channel.tick.clear();
    }
    if (time < 0) return;

    for (int first = 0; first < tick_frames;) {
        if (time + first >= cycle(playing_).end()) {
            if (++playing_ > known_) add_cycle(track);
            measure_ahead(track, input);
            make_frames(playing_ + 1, gains, wanted.odd_wanted);
            continue;
        }
        const int end =
            std::min(tick_frames, static_cast<int>(std::ceil(cycle(playing_).end() - time)));
        play(time, first, end);
        first = end;
    }
}

void CentredSeparator::add_cycle(const PitchTrack& track) noexcept {
    const double start = cycle(known_).end();
    keep_cycle(leader_ != nullptr ? dsp::Cycle{start, leader_->middle_of(known_ + 1, track) - start}
                                  : track.cycle_from(start),
               track);
}

double CentredSeparator::middle_of(std::int64_t number, const PitchTrack& track) noexcept {
    while (known_ < number) keep_cycle(track.cycle_from(cycle(known_).end()), track);
    return cycle(number).start + cycle(number).length / 2;
}

void CentredSeparator::keep_cycle(const dsp::Cycle& next, const PitchTrack& track) noexcept {
    const bool crowded = track.at(next.end()).crowded;
    const NoteCycle& last = cycle(known_);
    const bool jumps = std::abs(next.length - last.length) > largest_step * last.length;
    cycle(++known_) = {next, last.note + (jumps ? 1 : 0), crowded};
}

// As late as it can, so that the track has had the most time to correct itself.
void CentredSeparator::measure_ahead(const PitchTrack& track,
                                     std::span<const dsp::History> input) noexcept {
    // With too little lookahead, the periods that have been played are of no more use.
    if (measured_ < playing_ - 1) {
        measured_ = playing_ - 1;
        measured_from_ = playing_;
        for (Channel& channel : channels_) channel.last_measured.size = 0;
    }

    // Two at a time catch up after a change of note without a spike in the load.
    for (int done = 0; measured_ <= playing_ + PartialSmoother::max_reach; ++done) {
        const bool needed = measured_ <= playing_ + 1;
        if (done >= 2 && !needed) return;
        if (measured_ == known_) {
            const double next_end =
                cycle(known_).end() + track.at(cycle(known_).end()).period.frames;
            if (next_end > track.end() - (needed ? 0 : settling_)) return;
            add_cycle(track);
        }
        const dsp::Cycle& after = cycle(measured_ + 1);
        if (after.end() + transform_.reach() > track.end()) return;

        for (std::size_t index = 0; index < channels_.size(); ++index) {
            Channel& channel = channels_[index];
            transform_.analyse(
                input[index].now() - track_delay_, track.end(), cycle(measured_), after,
                channel.last_measured,
                channel.smoother.measure(measured_ + 1, CycleTransform::partials_in(after.length)));
        }
        ++measured_;
    }
}

void CentredSeparator::make_frames(std::int64_t number, const Gains& gains,
                                   bool odd_wanted) noexcept {
    const std::int64_t centre = std::min(number, measured_);
    true_frames_ = centre == number ? std::min(true_frames_ + 1, 2) : 0;
    const std::uint32_t note = cycle(centre).note;
    std::int64_t first = centre;
    std::int64_t last = centre;
    while (first > std::max(measured_from_, centre - PartialSmoother::max_reach) &&
           cycle(first - 1).note == note)
        --first;
    while (last < measured_ && cycle(last + 1).note == note) ++last;

    for (Channel& channel : channels_) {
        if (note != smoothed_note_) channel.smoother.restart();
        const auto tone_now = cycle(centre).crowded ? channel.smoother.steady(centre, first, last)
                                                    : channel.smoother.smooth(centre, first, last);
        make_frame(tone_now,
                   gains.partials_to().cuts ? channel.smoother.surroundings(centre, first, last)
                                            : tone_now,
                   gains, odd_wanted, channel.frames[number % 2]);
    }
    smoothed_note_ = note;
}

void CentredSeparator::make_frame(std::span<const Amplitude> tone_now,
                                  std::span<const Amplitude> measured, const Gains& gains,
                                  bool odd_wanted, Frame& frame) noexcept {
    const auto count = static_cast<int>(tone_now.size());
    const auto make = [&](Part part, bool wanted, auto amplitude_of) {
        frame.parts[part].size = 0;
        if (!wanted) return;
        for (int k = 0; k < count; ++k) scratch_[k] = amplitude_of(k);
        transform_.synthesise(std::span(scratch_).first(count), frame.parts[part]);
    };

    const PartialGains& partials = gains.partials_to();
    const std::array parity{gains[Gains::odd].to, gains[Gains::even].to};
    transform_.synthesise(tone_now, frame.parts[tone]);
    make(reshaping, !partials.flat() || parity != std::array{1.0F, 1.0F}, [&](int k) {
        return (parity[k % 2] * partials.partial[std::min(k, PartialGains::size - 1)] - 1) *
               tone_now[k];
    });
    make(cut_noise, partials.cuts, [&](int k) {
        return k < named_partials ? partials.cut[k] * (measured[k] - tone_now[k]) : 0;
    });
    make(odd, odd_wanted, [&](int k) { return k % 2 == 0 ? tone_now[k] : 0; });

    const int stems = channels_.front().tick.partials_wanted;
    for (int k = 0; k < stems; ++k) frame.amplitudes[k] = k < count ? tone_now[k] : 0;
}

void CentredSeparator::play(double time, int first, int end) noexcept {
    std::array<double, tick_frames> storage;
    const std::span phases = std::span(storage).first(end - first);
    for (int n = first; n < end; ++n) phases[n - first] = cycle(playing_).phase_at(time + n);

    for (Channel& channel : channels_) {
        const Frame& from = channel.frames[playing_ % 2];
        const Frame& to = channel.frames[(playing_ + 1) % 2];
        const auto play_part = [&](Part part, Tick& out) {
            if (from.parts[part].size == 0 && to.parts[part].size == 0) return;
            const Tick leaving = transform_.play(from.parts[part], phases);
            const Tick coming = transform_.play(to.parts[part], phases);
            for (int i = 0; i < end - first; ++i) {
                out[first + i] =
                    leaving[i] + static_cast<float>(phases[i]) * (coming[i] - leaving[i]);
            }
        };
        play_part(tone, channel.tick.tone);
        play_part(reshaping, channel.tick.reshaped);
        play_part(cut_noise, channel.tick.cut_noise);
        play_part(odd, channel.tick.odd);
        for (int n = first; n < end; ++n) channel.tick.reshaped[n] += channel.tick.tone[n];

        for (int n = first; n < end && channel.tick.partials_wanted > 0; ++n) {
            const auto phase = static_cast<float>(phases[n - first]);
            const Amplitude turn = std::polar(1.0F, 2 * std::numbers::pi_v<float> * phase);
            Amplitude carrier = 1;
            for (int k = 0; k < channel.tick.partials_wanted; ++k) {
                carrier *= turn;
                const Amplitude now =
                    from.amplitudes[k] + phase * (to.amplitudes[k] - from.amplitudes[k]);
                channel.tick.partials[k][n] = (now * carrier).real();
            }
        }
    }
}

void CentredSeparator::separate(int channel, dsp::Slide share, Separation& out) const noexcept {
    out.add(channels_[channel].tick, confidence() * share);
}

}  // namespace teasel
