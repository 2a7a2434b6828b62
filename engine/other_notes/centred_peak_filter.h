// Takes the peaks out of the input, with lookahead: a mask on overlapping spectra.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/odd_dft.h"
#include "dsp/peaks/peak_cut.h"
#include "dsp/peaks/solo_detector.h"
#include "engine/parts/separator.h"
#include "engine/support/tick_delay.h"

namespace teasel {

/// It runs in the audio step, and spreads each frame's work over a hop, so that the load stays
/// level. A frame is cut by its own prominence and by that of the frames before and after it.
class CentredPeakFilter {
public:
    /// Whether the latency holds a window that is long enough to do better than the live filter.
    [[nodiscard]] static bool suits(const EngineConfig& config) noexcept;

    explicit CentredPeakFilter(const EngineConfig& config);

    /// Forgets what it has heard. The output is whole again one latency later.
    void restart() noexcept;
    /// The due tick `heard`, without its peaks.
    [[nodiscard]] dsp::Tick filter(int channel, const dsp::Tick& heard) const noexcept;
    /// `hz` is the melody's pitch in the tick that has just come in, or 0.
    void end_tick(InputHistory input, float hz) noexcept;

    /// How far that melody is alone in the due tick, from 0 to 1.
    [[nodiscard]] float solo() const noexcept { return solo_; }

private:
    struct Channel {
        dsp::Spectrum newest;
        dsp::Spectrum waiting;     // For the prominence of the frame after it.
        std::vector<float> peaks;  // A ring of the output, as it is added up.
    };

    void analyse(Channel& channel, const float* end) noexcept;
    void find_prominence() noexcept;
    void find_mask(float hz) noexcept;
    void synthesise(Channel& channel, std::int64_t first_frame) noexcept;
    [[nodiscard]] std::size_t place_of(std::int64_t frame) const noexcept;

    double sample_rate_;
    int latency_;
    int size_;
    int hop_;
    dsp::OddDft dft_;
    dsp::PeakCut peak_cut_;
    dsp::SoloDetector solo_detector_;
    TickDelay<float> solos_;
    float solo_ = 0;
    std::vector<float> window_;
    std::vector<float> power_;
    std::vector<float> waiting_power_;
    std::array<std::vector<float>, 3> prominence_;  // Oldest first.
    std::vector<float> cut_;
    std::vector<float> mask_;  // In the order of a spectrum.
    std::vector<float> frame_of_peaks_;
    std::vector<Channel> channels_;
    std::int64_t frame_ = 0;  // Of the tick that is coming in.
    int steps_done_ = 0;      // In this hop.
};

}  // namespace teasel
