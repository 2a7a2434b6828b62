#include "dsp/simd/vectorised.h"

#include <hwy/targets.h>

#include "dsp/simd/kernel.h"

namespace teasel::dsp {
namespace {

VectorWidth widest() {
    const std::int64_t targets = HWY_SUPPORTED_TARGETS;
    // Otherwise the first kernel would ask the processor what it has, in the audio step.
    hwy::GetChosenTarget().Update(targets);
    if ((targets & (HWY_AVX3 | HWY_AVX3_DL)) != 0) return VectorWidth::avx512;
    return (targets & HWY_AVX2) != 0 ? VectorWidth::avx2 : VectorWidth::baseline;
}

}  // namespace

VectorWidth vector_width = widest();
std::size_t kernel_index = hwy::GetChosenTarget().GetIndex();

void follow_simd_target() {
    vector_width = widest();
    kernel_index = hwy::GetChosenTarget().GetIndex();
}

}  // namespace teasel::dsp
