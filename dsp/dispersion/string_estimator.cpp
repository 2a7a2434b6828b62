// The low partials vote on a grid of f0 and B. From the grid's mean, a Kalman filter then climbs
// the partials, so that each one says where to look for the next.
#include "dsp/dispersion/string_estimator.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "dsp/tick.h"

namespace teasel::dsp {
namespace {

constexpr int most_partials = 128;
/// With fewer periods than this in the window, neighbouring partials merge.
constexpr double least_periods = 3;
/// The grid's step in log frequency: 3 cents.
constexpr double grid_step = 0.00175;
/// How far a real string's partials stray from the formula: about a cent.
constexpr double irregularity = 0.0005;
/// A peak that is barely found counts for nothing, so that it matters little whether it is.
constexpr double least_prominence = 10;
/// What a peak counts for if another note has a partial there.
constexpr double shared_worth = 0.5;
/// The log likelihood that the loudest peak lends to a string with a partial there.
constexpr double full_vote = 2;
// What is kept of the evidence at each new spectrum. A partial drifts as it decays.
constexpr float votes_kept = 0.9F;
constexpr double partials_kept = 0.8;
/// The formula counts for as much as this share of one spectrum's clear peak.
constexpr double formula_weight = 0.25;
/// The standard deviation of log B, before anything is heard.
constexpr double stiffness_doubt = 0.7;

double squared(double x) noexcept {
    return x * x;
}

/// From 1 at the centre to 0 at ±1.
double hump(double x) noexcept {
    return squared(std::max(0.0, 1 - x * x));
}

void add(const float* values, Tick& sums) noexcept {
    for (int n = 0; n < tick_frames; ++n) sums[n] += values[n];
}

/// The sum of some weights, and of those times the step of pitch, and times its square.
struct Moments {
    double total;
    double of_steps;
    double of_squares;
};

Moments weigh_row(const float* scores, float best, std::span<const float> priors,
                  int first_step) noexcept {
    return vectorised([=] {
        Tick weights{};
        Tick of_steps{};
        Tick of_squares{};
        for (int first = 0; first < std::ssize(priors); first += tick_frames) {
            const float* const own = scores + first;
            const float* const prior = &priors[first];
            for (int n = 0; n < tick_frames; ++n) {
                const float weight = prior[n] * exponential(own[n] - best);
                const auto step = static_cast<float>(first_step + first + n);
                weights[n] += weight;
                of_steps[n] += weight * step;
                of_squares[n] += weight * step * step;
            }
        }
        return Moments{total(weights), total(of_steps), total(of_squares)};
    });
}

double clarity(const Peak& peak) noexcept {
    const double excess = std::max(0.0, peak.prominence - least_prominence);
    return excess / (excess + 5);
}

/// For each peak, how far it can be trusted not to be a partial of one of the `others`.
std::vector<double> ownership(std::span<const Peak> peaks, std::span<const StiffString> others,
                              double resolution) {
    std::vector<double> own(peaks.size(), 1.0);
    for (const StiffString& other : others) {
        int number = 1;
        double below = -1;
        double above = other.partial(number);
        for (std::size_t n = 0; n < peaks.size() && number < most_partials; ++n) {
            const double frequency = peaks[n].frequency;
            while (above < frequency) below = std::exchange(above, other.partial(++number));
            const double blur = 2 * (resolution + 2 * irregularity * frequency);
            const double distance = std::min(above - frequency, frequency - below);
            own[n] = std::min(own[n], 1 - (1 - shared_worth) * hump(distance / blur));
        }
    }
    return own;
}

}  // namespace

/// f0 and B, with the covariance of log f0 and B.
struct StringEstimator::Belief {
    StiffString string;
    double pitch_variance = 0;
    double covariance = 0;
    double stiffness_variance = 0;

    /// Takes in that partial `number` lies at `frequency`, with a relative error of this variance.
    void correct(int number, double frequency, double variance, double weight) noexcept {
        const double slope = 0.5 / (string.stiffness + 1 / squared(number));  // Of log f, by B.
        const double miss = frequency / string.partial(number) - 1;
        const double of_pitch = pitch_variance + slope * covariance;
        const double of_stiffness = covariance + slope * stiffness_variance;
        // The further off it is, the likelier it is some other sound.
        const double total =
            of_pitch + slope * of_stiffness + (variance + 5 * squared(miss)) / weight;
        string.fundamental *= 1 + of_pitch / total * miss;
        string.stiffness = std::max(0.0, string.stiffness + of_stiffness / total * miss);
        pitch_variance -= squared(of_pitch) / total;
        covariance -= of_pitch * of_stiffness / total;
        stiffness_variance -= squared(of_stiffness) / total;
    }
};

StringEstimator::StringEstimator(StiffString usual, double pitch_ratio, double stiffness_ratio)
    : usual_(usual),
      string_(usual),
      side_(static_cast<int>(std::lround(std::log(pitch_ratio) / grid_step))),
      partials_(most_partials) {
    // The stiffer the string, the fewer partials it has.
    const double by_stiffness = std::sqrt(0.12 / std::max(usual.stiffness, 2e-4));
    voters_ = static_cast<int>(
        std::max(1.0, std::min(std::max(by_stiffness, 3.0), usual.number_at(0.45))));
    // Each moves the top voter two steps from the last.
    double stiffness = usual.stiffness / stiffness_ratio;
    while (stiffness <= usual.stiffness * stiffness_ratio) {
        stiffnesses_.push_back(stiffness);
        for (int number = 1; number <= voters_; ++number) {
            const double ratio = StiffString{1, stiffness}.partial(number);
            steps_.push_back(static_cast<int>(std::lround(std::log(ratio) / grid_step)));
        }
        stiffness += 4 * grid_step * (stiffness + 1 / squared(voters_));
    }
    // The standard deviation of log f0, before anything is heard.
    const double pitch_doubt = std::log(pitch_ratio) * 0.3;
    for (int step = -side_; step <= side_; ++step) {
        const double detuning = step == 0 ? 0 : grid_step * step / pitch_doubt;
        pitch_priors_.push_back(static_cast<float>(std::exp(-squared(detuning) / 2)));
    }
    pitch_priors_.resize((2 * side_ / tick_frames + 1) * tick_frames);
    scores_.assign(stiffnesses_.size() * pitch_priors_.size(),
                   -std::numeric_limits<float>::infinity());
    for (std::size_t row = 0; row < stiffnesses_.size(); ++row)
        std::fill_n(&scores_[row * pitch_priors_.size()], 2 * side_ + 1, 0.0F);
}

void StringEstimator::fade(double share) noexcept {
    for (float& score : scores_) score *= static_cast<float>(share);
    for (Partial& partial : partials_) partial = {share * partial.sum, share * partial.weight};
}

// On a grid in log frequency a change of pitch is a shift, so every pitch is tried in one sweep.
void StringEstimator::vote(std::span<const Peak> peaks, std::span<const double> own,
                           double resolution) {
    const auto pitches = static_cast<int>(pitch_priors_.size());
    const double lowest = usual_.fundamental * std::exp(-grid_step * side_);
    const double loudest = strongest_between(peaks, 0, 1)->power;
    std::vector<float> votes(steps_.back() + pitches);
    for (std::size_t index = 0; index < peaks.size(); ++index) {
        const Peak& peak = peaks[index];
        const double reach =
            std::min(0.6 * resolution + 9 * irregularity * peak.frequency, usual_.fundamental / 4) /
            peak.frequency / grid_step;
        const double centre = std::log(peak.frequency / lowest) / grid_step;
        const int end =
            std::min(static_cast<int>(votes.size()), static_cast<int>(centre + reach) + 1);
        const int first = std::max(0, static_cast<int>(centre - reach));
        if (first >= end) continue;
        // Halved by each 20 dB: many partials outvote a loud one, and real ones outvote phantoms.
        const double worth =
            full_vote * own[index] * clarity(peak) * std::pow(peak.power / loudest, 0.15);
        for (int n = first; n < end; ++n)
            votes[n] = std::max(votes[n], static_cast<float>(worth * hump((n - centre) / reach)));
    }
    vectorised([&, pitches] {
        for (std::size_t row = 0; row < stiffnesses_.size(); ++row) {
            for (int first = 0; first < pitches; first += tick_frames) {
                float* const scores = &scores_[row * pitches + first];
                Tick sums;
                for (int n = 0; n < tick_frames; ++n) sums[n] = votes_kept * scores[n];
                for (const int step : std::span(steps_).subspan(row * voters_, voters_))
                    add(&votes[step + first], sums);
                std::ranges::copy(sums, scores);
            }
        }
    });
}

StringEstimator::Belief StringEstimator::weigh_grid() const {
    const float best = vectorised([&] { return highest(scores_); });
    double total = 0;
    double pitch = 0;
    double stiffness = 0;
    Belief belief;
    for (std::size_t row = 0; row < stiffnesses_.size(); ++row) {
        const double own = stiffnesses_[row];
        const double surprise = own > 0 ? std::log(own / usual_.stiffness) / stiffness_doubt : 0;
        const double prior = std::exp(-squared(surprise) / 2);
        const Moments sums =
            weigh_row(&scores_[row * pitch_priors_.size()], best, pitch_priors_, -side_);
        const double weight = prior * sums.total;
        const double rise = prior * grid_step * sums.of_steps;
        total += weight;
        pitch += rise;
        stiffness += weight * own;
        belief.pitch_variance += prior * squared(grid_step) * sums.of_squares;
        belief.covariance += rise * own;
        belief.stiffness_variance += weight * own * own;
    }
    pitch /= total;
    stiffness /= total;
    belief.string = {usual_.fundamental * std::exp(pitch), stiffness};
    belief.pitch_variance = belief.pitch_variance / total - squared(pitch);
    belief.covariance = belief.covariance / total - pitch * stiffness;
    belief.stiffness_variance = belief.stiffness_variance / total - squared(stiffness);
    // The truth lies between the grid's points.
    if (side_ > 0) belief.pitch_variance += squared(grid_step);
    if (stiffnesses_.size() > 1)
        belief.stiffness_variance += squared(stiffnesses_[1] - stiffnesses_[0]);
    return belief;
}

void StringEstimator::hear(std::span<const Peak> peaks, double resolution, double weight,
                           std::span<const StiffString> others) {
    if (peaks.empty() || usual_.fundamental < least_periods * resolution) return;
    const std::vector<double> own = ownership(peaks, others, resolution);
    vote(peaks, own, resolution);

    Belief belief = weigh_grid();
    const double loudest = strongest_between(peaks, 0, 1)->power;
    for (int number = 1; number <= most_partials; ++number) {
        const double expected = belief.string.partial(number);
        if (expected > 0.5) break;
        const double tolerance =
            std::min(partial_tolerance(expected, resolution), usual_.fundamental / 4);
        // Of the peaks in reach: their mean frequency, and how far they can be trusted.
        double sum = 0;
        double shares = 1e-40;
        double trust = 0;
        for (const Peak& peak : between(peaks, expected - tolerance, expected + tolerance)) {
            const double nearness = hump((peak.frequency - expected) / tolerance);
            const double share = peak.power * squared(nearness) * clarity(peak);
            const double strength = std::sqrt(std::sqrt(peak.power / loudest));
            sum += share * peak.frequency;
            shares += share;
            trust += share * nearness * clarity(peak) * strength * own[&peak - peaks.data()];
        }
        trust *= weight / shares;
        Partial& partial = partials_[number - 1];
        const double kept = 1 - (1 - partials_kept) * weight;
        partial = {kept * partial.sum + trust * sum / shares, kept * partial.weight + trust};
        if (partial.weight < 1e-9) continue;
        const double variance = squared(irregularity) + squared(0.05 * resolution / expected);
        belief.correct(number, partial.sum / partial.weight, variance, partial.weight);
    }
    string_ = belief.string;
}

void StringEstimator::place(std::span<float> frequencies) const noexcept {
    for (std::size_t k = 0; k < std::min(frequencies.size(), partials_.size()); ++k) {
        frequencies[k] = static_cast<float>((partials_[k].sum + formula_weight * frequencies[k]) /
                                            (partials_[k].weight + formula_weight));
    }
}

}  // namespace teasel::dsp
