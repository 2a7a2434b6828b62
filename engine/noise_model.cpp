#include "engine/noise_model.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "dsp/all_pole.h"
#include "dsp/level_matcher.h"
#include "dsp/white_noise.h"
#include "engine/handover.h"
#include "engine/noise_fit.h"

namespace teasel {
namespace {

constexpr std::size_t step = NoiseModel::step;
using Step = std::array<float, step>;

// Room for all of the largest audio block, since the control thread may not run during it.
constexpr std::size_t snapshots_in_flight = 16384 / NoiseSnapshot::size;

// A sample that is huge or not a number counts as silence, or it would never leave the envelope.
double power_of(std::span<const float, step> samples) noexcept {
    constexpr float absurd = 1e12F;
    const float energy =
        std::transform_reduce(samples.begin(), samples.end(), samples.begin(), 0.0F);
    return energy < absurd ? energy / step : 0;
}

// Of equal power, and with no corners: they would spread the bass into a quiet treble.
std::vector<float> fade_in_curve(std::size_t size) {
    constexpr double quarter_turn = std::numbers::pi / 2;
    std::vector<float> curve(size);
    for (std::size_t n = 0; n < size; ++n) {
        const double along = (static_cast<double>(n) + 0.5) / static_cast<double>(size);
        const double eased = std::pow(std::sin(quarter_turn * along), 2);
        curve[n] = static_cast<float>(std::sin(quarter_turn * eased));
    }
    return curve;
}

}  // namespace

class NoiseModel::Channel {
public:
    Channel(double sample_rate, std::uint32_t number)
        : seed_(2 * number),
          step_rate_(sample_rate / step),
          fit_(sample_rate, seed_ + 1),
          first_guess_(fit_.first_guess()),
          fade_in_(fade_in_curve(fit_.order())),
          playing_(fit_.order()),
          leaving_(fit_.order()) {
        reset();
    }

    void process(std::span<const float> real, std::span<float> modelled) noexcept {
        const std::size_t offset = heard_ % step;
        if (offset == 0) render_step();
        std::ranges::copy(real, &snapshot_.samples[heard_]);
        std::copy_n(&output_[offset], real.size(), modelled.begin());

        heard_ += real.size();
        if (heard_ % step != 0) return;
        real_power_ = power_of(std::span(snapshot_.samples).first(heard_).last<step>());
        if (heard_ < NoiseSnapshot::size) return;
        post_snapshot();
        if (!fading()) take_design();
    }

    void reset() noexcept {
        snapshot_ = {.run = snapshot_.run + 1};
        heard_ = 0;
        playing_.design.reset();
        playing_.filter.set_history(first_guess_.history);
        leaving_.design.reset();
        faded_ = fade_in_.size();
        white_ = dsp::WhiteNoise(seed_);
        level_ = dsp::LevelMatcher(step_rate_);
        real_power_ = 0;
        gain_ = 0;
    }

    [[nodiscard]] bool fitted() const noexcept {
        return playing_.design && (leaving_.design || !fading());
    }

    void control() {
        NoiseSnapshot snapshot;
        for (std::size_t n = 0; n < snapshots_in_flight && snapshots_.try_pop(snapshot); ++n) {
            fit_.add(snapshot);
        }
        if (auto design = fit_.new_design()) designs_.send(std::move(design));
    }

    [[nodiscard]] std::uint64_t designs_swapped() const noexcept {
        return designs_swapped_.load(std::memory_order_relaxed);
    }

private:
    struct Colour {
        explicit Colour(std::size_t order) : filter(order) {}

        Handover<NoiseDesign>::Loan design;  // Null for the first guess.
        dsp::AllPoleFilter filter;
    };

    // The gain comes after the filter, so that a sharp resonance cannot ring on past the sound.
    void render_step() noexcept {
        output_ = coloured_noise(playing_);
        if (fading()) crossfade(coloured_noise(leaving_));

        const float from = std::exchange(gain_, level_.gain(real_power_, power_of(output_)));
        const float slope = (gain_ - from) / step;
        for (float along = 0; float& sample : output_) sample *= from + slope * ++along;
    }

    Step coloured_noise(Colour& colour) noexcept {
        Step noise;
        white_.fill(noise);
        colour.filter.process((colour.design ? *colour.design : first_guess_).filter, noise);
        return noise;
    }

    [[nodiscard]] bool fading() const noexcept { return faded_ < fade_in_.size(); }

    void crossfade(const Step& leaving) noexcept {
        const auto rising = fade_in_.begin() + static_cast<std::ptrdiff_t>(faded_);
        const auto falling = fade_in_.rbegin() + static_cast<std::ptrdiff_t>(faded_);
        for (int n = 0; n < std::ssize(leaving); ++n) {
            output_[n] = rising[n] * output_[n] + falling[n] * leaving[n];
        }
        faded_ += step;
    }

    // If the queue is full the snapshot is lost, and the fit sees the gap in the count.
    void post_snapshot() noexcept {
        static_cast<void>(snapshots_.try_push(snapshot_));
        ++snapshot_.index;
        heard_ = 0;
    }

    // The new filter brings its own history: from the old one's it could ring 60 dB too loud.
    void take_design() noexcept {
        auto design = designs_.take();
        if (!design || design->run != snapshot_.run) return;
        std::swap(playing_, leaving_);
        playing_.filter.set_history(design->history);
        playing_.design = std::move(design);
        faded_ = 0;
        designs_swapped_.fetch_add(1, std::memory_order_relaxed);
    }

    std::uint32_t seed_;
    double step_rate_;

    // The control step's own.
    NoiseFit fit_;

    // Between the two.
    BoundedQueue<NoiseSnapshot> snapshots_{snapshots_in_flight};
    Handover<NoiseDesign> designs_;
    std::atomic<std::uint64_t> designs_swapped_ = 0;

    // The audio step's own.
    NoiseDesign first_guess_;
    std::vector<float> fade_in_;
    Colour playing_;
    Colour leaving_;
    std::size_t faded_ = 0;
    dsp::WhiteNoise white_{seed_};
    dsp::LevelMatcher level_{step_rate_};
    double real_power_ = 0;
    float gain_ = 0;
    Step output_{};
    NoiseSnapshot snapshot_;
    std::size_t heard_ = 0;  // Samples in the snapshot.
};

NoiseModel::NoiseModel(double sample_rate, int channels) {
    for (int number = 0; number < channels; ++number) {
        channels_.push_back(std::make_unique<Channel>(sample_rate, number));
    }
}

NoiseModel::~NoiseModel() = default;

void NoiseModel::process(int channel, std::span<const float> real,
                         std::span<float> modelled) noexcept {
    channels_[static_cast<std::size_t>(channel)]->process(real, modelled);
}

bool NoiseModel::fitted() const noexcept {
    return std::ranges::all_of(channels_, [](const auto& channel) { return channel->fitted(); });
}

void NoiseModel::reset() noexcept {
    for (const auto& channel : channels_) channel->reset();
}

void NoiseModel::control() {
    for (const auto& channel : channels_) channel->control();
}

std::uint64_t NoiseModel::designs_swapped() const noexcept {
    std::uint64_t total = 0;
    for (const auto& channel : channels_) total += channel->designs_swapped();
    return total;
}

}  // namespace teasel
