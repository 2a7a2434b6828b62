// A long FIR filter with no delay: the first taps directly, and the rest in partitions by FFT.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dsp/history.h"
#include "dsp/odd_dft.h"
#include "dsp/tick.h"

namespace teasel::dsp {

inline constexpr int partition_frames = 128;
using Partition = std::array<float, partition_frames>;

/// Of two partitions' worth of frames.
struct alignas(64) PartitionSpectrum {
    Partition real;
    Partition imaginary;
};

class PartitionDft {
public:
    /// Of one partition of taps, or two of a signal.
    void forward(std::span<const float> samples, PartitionSpectrum& spectrum) noexcept;
    /// The sum of each spectrum of `signal` times its own of `taps`, as the frames that are valid.
    void convolve(std::span<const PartitionSpectrum* const> signal, const PartitionSpectrum* taps,
                  Partition& out) noexcept;

private:
    OddDft dft_{2 * partition_frames};
    Spectrum bins_ = Spectrum(partition_frames);
};

struct PartitionedFir {
    explicit PartitionedFir(std::span<const double> taps);
    /// Quicker, for a caller that makes many. The taps come in whole partitions.
    PartitionedFir(std::span<const float> taps, PartitionDft& dft);

    Partition head{};  ///< The first partition, last tap first.
    std::vector<PartitionSpectrum> tail;
};

/// A signal's past, as frames and as spectra. None of it belongs to a filter, so any filter can
/// start on it at any tick and sound as if it had always run.
class ConvolutionInput {
public:
    explicit ConvolutionInput(int longest_filter);

    /// The tick being written. Older frames are at negative offsets.
    [[nodiscard]] float* now() noexcept { return frames_.now(); }
    void advance() noexcept {
        frames_.advance();
        frame_ += tick_frames;
    }

    /// Which block of `partition_frames` the tick is in, and where.
    [[nodiscard]] std::int64_t block() const noexcept { return frame_ / partition_frames; }
    [[nodiscard]] int offset() const noexcept {
        return static_cast<int>(frame_ % partition_frames);
    }

    /// What the partitions after the head add to this block.
    void convolve_tail(const PartitionedFir& fir, Partition& out) noexcept;

private:
    void transform_new_blocks() noexcept;

    History frames_;
    std::vector<PartitionSpectrum> spectra_;
    std::vector<PartitionSpectrum*> by_age_;  // Of the two blocks that ended so many blocks ago.
    PartitionDft dft_;
    std::int64_t frame_ = 0;
    std::int64_t transformed_block_ = 0;
};

class Convolver {
public:
    /// Call it before running another filter.
    void restart() noexcept { tail_block_ = -1; }

    /// `fir` is no longer than `input` was made for.
    void filter(const PartitionedFir& fir, ConvolutionInput& input, Tick& out) noexcept;

private:
    alignas(64) Partition tail_{};
    std::int64_t tail_block_ = -1;
};

}  // namespace teasel::dsp
