// New noise with the spectrum, the envelope and the stereo width of the real noise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "dsp/noise/power_fade.h"
#include "dsp/tick.h"
#include "engine/noise/noise_controls.h"
#include "engine/noise/noise_step.h"

namespace teasel {

class ArModel;
class WaveletModel;

/// Runs the model that is chosen. After a change the other plays on until the new one has a fit.
class NoiseModel {
public:
    /// The model works in steps of this many frames, and answers each during the next.
    static constexpr std::size_t step = 16;

    NoiseModel(double sample_rate, int channels);
    ~NoiseModel();
    NoiseModel(const NoiseModel&) = delete;
    NoiseModel& operator=(const NoiseModel&) = delete;

    /// Audio step. Comes before the first frame of every step.
    void begin_step(const NoiseControls& controls) noexcept;
    /// Audio step. The samples must lie within one step; how a step is cut does not change the
    /// result. `modelled` may be the same buffer as `real`.
    void process(int channel, std::span<const float> real, std::span<float> modelled) noexcept;
    /// Audio step. Whether it has a fit yet; until then its noise is of the wrong colour.
    [[nodiscard]] bool fitted() const noexcept;
    /// Audio step. Forgets all that it has heard.
    void reset() noexcept;

    /// Control step. Fits what has been heard; while it is not called, the last fit plays on.
    void control();

    /// Safe on any thread.
    [[nodiscard]] std::uint64_t designs_swapped() const noexcept;

private:
    void answer(const NoiseControls& controls) noexcept;

    std::vector<NoiseStep> steps_;
    std::vector<dsp::Tick> ar_answers_;
    std::unique_ptr<ArModel> ar_;
    std::unique_ptr<WaveletModel> wavelet_;
    bool ar_running_ = false;
    bool wavelet_running_ = false;
    dsp::PowerFade to_wavelet_;
    int switch_ticks_;
};

}  // namespace teasel
