// The noise model's control step: from snapshots of the real noise to a filter that sounds like it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "dsp/all_pole.h"
#include "dsp/autocorrelation.h"
#include "dsp/white_noise.h"

namespace teasel {

struct NoiseSnapshot {
    static constexpr std::size_t size = 64;

    std::uint32_t run = 0;    ///< Counts the model's resets.
    std::uint32_t index = 0;  ///< Counts snapshots within a run, so that a lost one shows.
    std::array<float, size> samples{};
};

/// Colours white noise and keeps its power.
struct NoiseDesign {
    dsp::AllPoleDesign filter;
    std::vector<float> history;  ///< A filter that started from rest would leave a dip.
    std::uint32_t run = 0;
};

/// Fits one channel.
class NoiseFit {
public:
    NoiseFit(double sample_rate, std::uint32_t seed);

    [[nodiscard]] std::size_t order() const noexcept { return order_; }
    /// A gentle slope, to play until there has been something to fit.
    [[nodiscard]] NoiseDesign first_guess();

    void add(const NoiseSnapshot& snapshot);
    /// Null until enough new sound has been added.
    [[nodiscard]] std::unique_ptr<NoiseDesign> new_design();

private:
    void start_run(std::uint32_t run);
    void start_frame();
    [[nodiscard]] bool frame_is_ready() const;
    [[nodiscard]] NoiseDesign design(const dsp::AllPoleModel& model);

    double sample_rate_;
    std::uint32_t seed_;
    std::size_t frame_size_;
    std::size_t order_;
    std::vector<double> lag_window_;
    dsp::Autocorrelation autocorrelation_;
    dsp::WhiteNoise white_;

    std::vector<float> frame_;
    double frame_energy_ = 0;
    double last_frame_energy_ = 0;
    int staleness_ = 0;  // Of the last design, in steady frames.
    std::uint32_t run_ = 0;
    std::uint32_t next_index_ = 0;
};

}  // namespace teasel
