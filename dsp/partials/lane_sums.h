// For the Highway kernels of banks. It has no include guard, since it is read again for each
// target.
#include <hwy/highway.h>

#include "dsp/tick.h"

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, tick_frames>;
using Vector = hn::Vec<Tag>;
using Frames = Vector[tick_frames];
inline constexpr Tag d;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(d));

/// The lanes of each vector, added up. Adding neighbours across vectors takes a third of the
/// shuffles that sixteen separate sums would.
HWY_INLINE void add_up(Frames& frames, Tick& out) {
#if HWY_TARGET == HWY_AVX2
    // Here a shuffle across the two halves is slow, so those come last.
    constexpr hn::Repartition<double, Tag> pairs;
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i) {
        frames[i] = hn::Add(hn::InterleaveLower(d, frames[2 * i], frames[2 * i + 1]),
                            hn::InterleaveUpper(d, frames[2 * i], frames[2 * i + 1]));
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
        const auto first = hn::BitCast(pairs, frames[2 * i]);
        const auto second = hn::BitCast(pairs, frames[2 * i + 1]);
        frames[i] = hn::Add(hn::BitCast(d, hn::InterleaveLower(pairs, first, second)),
                            hn::BitCast(d, hn::InterleaveUpper(pairs, first, second)));
    }
#pragma GCC unroll 2
    for (int i = 0; i < 2; ++i) {
        frames[i] = hn::Add(hn::ConcatLowerLower(d, frames[2 * i + 1], frames[2 * i]),
                            hn::ConcatUpperUpper(d, frames[2 * i + 1], frames[2 * i]));
    }
#elif HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 4
    for (int left = tick_frames; left > tick_frames / lanes; left /= 2) {
#pragma GCC unroll 8
        for (int i = 0; i < left / 2; ++i) {
            frames[i] = hn::Add(hn::ConcatEven(d, frames[2 * i + 1], frames[2 * i]),
                                hn::ConcatOdd(d, frames[2 * i + 1], frames[2 * i]));
        }
    }
#endif
    for (int i = 0; i < tick_frames / lanes; ++i) hn::StoreU(frames[i], d, &out[i * lanes]);
}

}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
