#include "engine/hearing/key_listener.h"

#include <algorithm>
#include <cmath>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "dsp/tick.h"

namespace teasel {
namespace {

// The network was trained with these: see training/spectra.py.
constexpr double hop_seconds = 0.016;
constexpr double long_seconds = 0.2;
constexpr double short_seconds = 0.064;
constexpr std::size_t remembered_hops = 16;
constexpr float range_db = 70;
constexpr float fall_db = 0.1F;  // Of the top of the range, in a hop.

/// Just over twice the frequency of the highest bin.
constexpr double least_rate = 11000;
constexpr int lanes = KeyNetwork::lanes;
constexpr int steps = PitchSpectrum::steps;
/// From a dropped D to the top fret. Other keys are this much less likely, in log-odds.
constexpr NoteRange guitar_range{38, 88};
constexpr float unusual_key = 2;

float chance_of(float log_odds) noexcept {
    return 1 / (1 + dsp::exponential(-log_odds));
}

}  // namespace

KeyListener::KeyListener(const EngineConfig& config)
    : factor_(std::max(1, static_cast<int>(config.sample_rate / least_rate))),
      short_hop_(dsp::tick_frames * static_cast<int>(std::lround(hop_seconds * config.sample_rate /
                                                                 factor_ / dsp::tick_frames))),
      usual_range_(config.instrument == Instrument::guitar ? guitar_range : NoteRange{}),
      channels_(config.channels,
                Decimator(factor_, short_hop_,
                          std::lround(long_seconds * (config.sample_rate / factor_)))),
      long_(config.sample_rate / factor_, config.tuning_hz, long_seconds),
      short_(config.sample_rate / factor_, config.tuning_hz, short_seconds),
      rows_(remembered_hops),
      means_(remembered_hops, {lowest_top_db - range_db, lowest_top_db - range_db}) {
    for (Rows& rows : rows_) {
        for (Row& row : rows) {
            for (auto& step : row) step.fill(PitchSpectrum::silent_db);
        }
    }
}

const KeyChances& KeyListener::hear(std::span<const std::span<const float>> channels,
                                    NoteRange range) {
    for (std::size_t c = 0; c < channels_.size(); ++c) channels_[c].push(channels[c]);
    const PitchSpectrum::Levels long_levels = long_.of(channels_);
    const PitchSpectrum::Levels short_levels = short_.of(channels_);
    top_db_ = std::max({top_db_ - fall_db, lowest_top_db, std::ranges::max(long_levels),
                        std::ranges::max(short_levels)});

    newest_ = (newest_ + 1) % remembered_hops;
    remember(KeyNetwork::long_window, KeyNetwork::long_wide, long_levels);
    remember(KeyNetwork::short_window, KeyNetwork::short_wide, short_levels);

    chances_ = {};
    const int end = std::min(key_count, range.highest + 1 - lowest_key);
    for (int first = std::max(0, range.lowest - lowest_key); first < end; first += lanes)
        judge(first, end);
    return chances_;
}

void KeyListener::remember(KeyNetwork::Spectrum plain, KeyNetwork::Spectrum wide,
                           const PitchSpectrum::Levels& levels) noexcept {
    Rows& rows = rows_[newest_];
    float sum = 0;
    for (int bin = 0; bin < PitchSpectrum::bins; ++bin) {
        const float below = levels[std::max(0, bin - 1)];
        const float above = levels[std::min(PitchSpectrum::bins - 1, bin + 1)];
        const int semitone = semitones_below + bin / steps;
        rows[plain][bin % steps][semitone] = levels[bin];
        rows[wide][bin % steps][semitone] = dsp::greater(levels[bin], dsp::greater(below, above));
        sum += dsp::greater(levels[bin], top_db_ - range_db);
    }
    means_[newest_][plain] = sum / PitchSpectrum::bins;
}

std::size_t KeyListener::place_of(int hops_back) const noexcept {
    return (newest_ + remembered_hops - hops_back) % remembered_hops;
}

void KeyListener::judge(int first_key, int end_key) noexcept {
    // The last group overlaps the one before it, so that no tap leaves its row.
    const int first = std::min(first_key, key_count - lanes);
    dsp::vectorised([&, bottom_db = top_db_ - range_db] {
        const auto scaled = [=](float db) {
            return dsp::greater(db - bottom_db, 0) * (1 / range_db);
        };
        float* __restrict input = network_.inputs().data();
        const int own = (semitones_below + lowest_key + first - PitchSpectrum::lowest_note) * steps;
        for (const auto [spectrum, hops_back, bins_above] : network_.taps()) {
            const int bin = own + bins_above;
            const float* levels = &rows_[place_of(hops_back)][spectrum][bin % steps][bin / steps];
            input = std::transform(levels, levels + lanes, input, scaled);
        }
        for (const KeyNetwork::Tap& mean : network_.means())
            input =
                std::fill_n(input, lanes, scaled(means_[place_of(mean.hops_back)][mean.spectrum]));
        for (int n = 0; n < lanes; ++n) input[n] = static_cast<float>(first + n) / key_count;
    });

    const std::span<const float> answers = network_.answers();
    for (int key = first_key; key < std::min(first + lanes, end_key); ++key) {
        const float prior = usual_range_.contains(lowest_key + key) ? 0 : -unusual_key;
        const auto answer = [&](int row) { return answers[row * lanes + key - first]; };
        chances_.sounds[key] = chance_of(answer(0) + prior);
        chances_.sounded[key] = chance_of(answer(1) + prior);
        chances_.began[key] = chance_of(answer(2) + prior);
        chances_.struck[key] = chance_of(answer(3));
    }
}

}  // namespace teasel
