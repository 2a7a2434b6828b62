//   real ──┬──► snapshots ──► control step: autocorrelation, Levinson, comb, cells
//          │                      ▼ whitener    ▼ design
//          ├────────────────► excitation ──► colour ──► level ──► modelled
//          └──► width ──► white ──┘
#include "engine/noise/noise_model.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "dsp/noise/level_matcher.h"
#include "dsp/noise/shelved_gain.h"
#include "dsp/noise/white_noise.h"
#include "dsp/noise/width_follower.h"
#include "engine/handover.h"
#include "engine/noise/colour.h"
#include "engine/noise/excitation.h"
#include "engine/noise/noise_fit.h"

namespace teasel {
namespace {

using dsp::Tick;

// Room for all of the largest audio block, since the control thread may not run during it.
constexpr std::size_t snapshots_in_flight = 16384 / NoiseSnapshot::size;

}  // namespace

class NoiseModel::Channel {
public:
    Channel(double sample_rate, std::uint32_t number)
        : sample_rate_(sample_rate),
          seed_(2 * number),
          fit_(sample_rate),
          colour_(sample_rate, fit_.first_guess()) {}

    /// Answers the step just heard. Every channel but the first is given that one as its `lead`.
    void begin_step(const NoiseControls& controls, const Channel* lead) noexcept {
        // A sample that is huge or not a number silences its step, or it would never die away.
        constexpr float absurd = 1e12F;
        float real_energy = dsp::energy(real_);
        if (!(real_energy < absurd)) {
            real_ = {};
            real_energy = 0;
        }

        source_.fill(white_);
        if (lead != nullptr) {
            width_.hear(lead->real_, real_);
            white_ = width_.blend(lead->white_, white_);
        }
        output_ = colour_.process(excitation_.process(real_, white_, controls.adaptive), controls);
        // The gain comes last, so that a sharp resonance cannot ring on past the sound.
        gain_.apply(level_.gain(real_energy, dsp::energy(output_)), output_);

        if (heard_ == NoiseSnapshot::size) {
            post_snapshot(controls);
            if (!colour_.fading()) take_design();
        }
    }

    void process(std::span<const float> real, std::span<float> modelled) noexcept {
        const std::size_t offset = heard_ % step;
        std::ranges::copy(real, &real_[offset]);
        std::ranges::copy(real, &snapshot_.samples[heard_]);
        std::copy_n(&output_[offset], real.size(), modelled.begin());
        heard_ += real.size();
    }

    void reset() noexcept {
        snapshot_ = {.run = snapshot_.run + 1};
        heard_ = 0;
        real_ = {};
        source_ = dsp::WhiteNoise(seed_);
        width_ = dsp::WidthFollower(sample_rate_);
        excitation_ = Excitation(sample_rate_, colour_.first_guess().whitener);
        colour_.reset();
        level_ = dsp::LevelMatcher(sample_rate_ / step);
        gain_ = dsp::ShelvedGain(sample_rate_);
    }

    [[nodiscard]] bool fitted() const noexcept { return colour_.fitted(); }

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
    // If the queue is full the snapshot is lost, and the fit sees the gap in the count.
    void post_snapshot(const NoiseControls& controls) noexcept {
        snapshot_.period = controls.period;
        snapshot_.split = controls.split();
        static_cast<void>(snapshots_.try_push(snapshot_));
        ++snapshot_.index;
        heard_ = 0;
    }

    void take_design() noexcept {
        auto design = designs_.take();
        if (!design || design->run != snapshot_.run) return;
        excitation_.set_whitener(design->whitener);
        colour_.fade_to(std::move(design));
        designs_swapped_.fetch_add(1, std::memory_order_relaxed);
    }

    double sample_rate_;
    std::uint32_t seed_;

    // The control step's own.
    NoiseFit fit_;

    // Between the two.
    BoundedQueue<NoiseSnapshot> snapshots_{snapshots_in_flight};
    Handover<NoiseDesign> designs_;
    std::atomic<std::uint64_t> designs_swapped_ = 0;

    // The audio step's own.
    Colour colour_;
    dsp::WhiteNoise source_{seed_};
    dsp::WidthFollower width_{sample_rate_};
    Excitation excitation_{sample_rate_, colour_.first_guess().whitener};
    dsp::LevelMatcher level_{sample_rate_ / step};
    dsp::ShelvedGain gain_{sample_rate_};
    Tick real_{};
    Tick white_{};
    Tick output_{};
    NoiseSnapshot snapshot_;
    std::size_t heard_ = 0;  // Samples in the snapshot.
};

NoiseModel::NoiseModel(double sample_rate, int channels) {
    for (int number = 0; number < channels; ++number) {
        channels_.push_back(std::make_unique<Channel>(sample_rate, number));
    }
}

NoiseModel::~NoiseModel() = default;

void NoiseModel::begin_step(const NoiseControls& controls) noexcept {
    for (const Channel* lead = nullptr; const auto& channel : channels_) {
        channel->begin_step(controls, lead);
        lead = channels_.front().get();
    }
}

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
