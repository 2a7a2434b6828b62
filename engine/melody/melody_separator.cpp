#include "engine/melody/melody_separator.h"

#include "engine/timbre/profile_data.h"

namespace teasel {

MelodySeparator::MelodySeparator(const EngineConfig& config)
    : sample_rate_(config.sample_rate),
      held_hz_(config.held_hz.empty() ? 0 : config.held_hz.back()),
      latency_(latency_of(config)),
      follower_(config, latency_),
      live_(config, longest_period_of(config)),
      bank_(config),
      velocities_(latency_) {
    if (latency_ > 0) lookahead_.emplace(config, longest_period_of(config), follower_.delay());
    set_instrument(config.timbres.instrument);
}

// A profile's registers reach a little beyond its recordings, but players go higher still.
void MelodySeparator::set_instrument(const SharedProfile& profile) {
    NoteRange range;
    if (profile && profile != builtin_profile(default_instrument)) {
        range = {static_cast<int>(profile->data.registers.front().note),
                 static_cast<int>(profile->data.registers.back().note) + 6};
    }
    usual_range_.store(range, std::memory_order_relaxed);
}

// The centred separator may start on a cycle that lies up to three periods back.
int MelodySeparator::depth() const noexcept {
    return latency_ + (lookahead_ ? 3 : 1) * live_.depth();
}

PitchCue MelodySeparator::cue_of(const NoteState& notes, const Settings& settings) const noexcept {
    const double given_hz = notes.hz() > 0 ? notes.hz() : held_hz_;
    const bool above_nyquist = given_hz >= sample_rate_ / 2;
    return {.period = given_hz >= min_pitch_hz && !above_nyquist ? sample_rate_ / given_hz : 0,
            .onsets = notes.onsets(),
            .range_cents = settings[Parameter::lock],
            .above_nyquist = above_nyquist,
            .allowed = notes.range(),
            .usual = usual_range_.load(std::memory_order_relaxed)};
}

void MelodySeparator::begin_tick(const NoteState& notes, const Settings& settings,
                                 InputHistory input, const Gains& gains,
                                 const Separation& wanted) noexcept {
    due_ = incoming_ = follower_.expect(cue_of(notes, settings));
    Pitch for_comb = due_;
    confidence_ = {};
    if (lookahead_) {
        for_comb = due_ = lookahead_->tune(input, gains, wanted);
        for_comb.present = due_.present && lookahead_->needs_comb();
        comb_share_ = {1 - lookahead_->share().from, 1 - lookahead_->share().to};
        confidence_ = lookahead_->confidence();
    }
    live_.tune(for_comb, input, latency_, gains, wanted);
    confidence_ = confidence_ + live_.confidence() * comb_share_;

    const int velocity = velocities_.pass(notes.held().empty() ? 0 : notes.held().back().velocity);
    if (wanted.notes_wanted) {
        bank_.tune(due_, velocity);
    } else {
        bank_.stop();
    }
}

void MelodySeparator::separate(int channel, InputHistory /*input*/, const dsp::Tick& due,
                               const Gains& gains, Separation& out) noexcept {
    live_.separate(channel, due, gains, comb_share_, out);
    if (lookahead_) lookahead_->separate(channel, out);
    bank_.analyse(channel, out.tone);
}

void MelodySeparator::end_tick(InputHistory input) noexcept {
    follower_.hear(input);
    live_.advance();
    bank_.advance();
    if (lookahead_) lookahead_->record(incoming_, follower_.bands());
}

}  // namespace teasel
