// An all-pole filter of high order, run a block at a time.
#pragma once

#include <hwy/aligned_allocator.h>

#include <array>
#include <cstddef>
#include <span>

#include "dsp/noise/levinson.h"

namespace teasel::dsp {

inline constexpr std::size_t all_pole_block = 16;

/// A model unrolled over one block, so that no output has to wait for the one before it.
struct AllPoleDesign {
    explicit AllPoleDesign(const AllPoleModel& model);

    std::size_t order;  ///< Rounded up to whole blocks.
    float gain;
    /// A row for each place in the block: what that output adds to those after the block.
    hwy::AlignedFreeUniquePtr<float[]> feedback;
    /// A block of zeros, then a block of the impulse response of 1 / A(z). Its large terms cancel,
    /// and in float the error would grow from block to block.
    std::array<double, 2 * all_pole_block> response{};
};

/// Only the constructor allocates.
class AllPoleFilter {
public:
    /// For designs of this order, which is in whole blocks, or less.
    explicit AllPoleFilter(std::size_t order);

    /// In place. A design of a lower order than the last needs a history of its own.
    void process(const AllPoleDesign& design, std::span<float, all_pole_block> block) noexcept;

    /// What past outputs will add to each of the next `order`: all of the filter's state.
    [[nodiscard]] std::span<const float> history() const noexcept {
        return {pending_.get(), order_};
    }
    void set_history(std::span<const float> history, float scale = 1) noexcept;

private:
    std::size_t order_;
    hwy::AlignedFreeUniquePtr<float[]> pending_;  // With a block of zeros after it.
};

}  // namespace teasel::dsp
