// Takes the peaks out of a signal with no delay. The control step looks at its recent past, and the
// audio step runs the notches that it designs, as an FIR filter.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

#include "dsp/convolver.h"
#include "dsp/ramp.h"
#include "engine/config.h"
#include "engine/other_notes/notch_designer.h"
#include "engine/support/audio_tap.h"
#include "engine/support/handover.h"

namespace teasel {

class LivePeakFilter {
public:
    LivePeakFilter(const EngineConfig& config, const NotchStyle& style);

    /// How long after a restart it still holds older sound, in frames.
    [[nodiscard]] int length() const noexcept { return designer_.window_frames() / 2; }

    /// Call it after ticks were skipped. It passes everything until the next design.
    void restart() noexcept;
    void begin_tick() noexcept;
    /// `samples`, without their peaks.
    [[nodiscard]] dsp::Tick filter(int channel, const dsp::Tick& samples) noexcept;
    /// `hz` is a melody's pitch, or 0 between its notes. Without it, `solo` is not kept up.
    void end_tick(std::optional<float> hz = {}) noexcept;

    /// How far that melody is alone, from 0 to 1.
    [[nodiscard]] float solo() const noexcept { return playing_ ? playing_->solo : 0; }

    /// The control step.
    void control();

private:
    struct Design {
        std::int64_t due_frame;
        dsp::PartitionedFir fir;
        float solo;
    };

    struct Channel {
        explicit Channel(int length) : past(length) {}

        dsp::ConvolutionInput past;
        dsp::Convolver playing;
        dsp::Convolver leaving;
    };

    double sample_rate_;
    NotchDesigner designer_;
    int hop_;
    int fade_ticks_;

    AudioTap tap_;
    std::atomic<float> hz_ = -1;  // Negative for none.
    Handover<Design> handover_;
    std::int64_t designed_at_ = 0;  // The control step's, like `designer_`.

    Handover<Design>::Loan next_;
    Handover<Design>::Loan playing_;
    Handover<Design>::Loan leaving_;
    dsp::Ramp fade_{1};
    std::vector<Channel> channels_;
    std::int64_t frame_ = 0;
    std::int64_t restarted_at_ = 0;
};

}  // namespace teasel
