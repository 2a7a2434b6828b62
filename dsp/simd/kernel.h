// Calls a Highway kernel on the chosen target.
#pragma once

#include <cstddef>
#include <iterator>

namespace teasel::dsp {

/// The chosen target's place in each kernel's table. See `follow_simd_target`.
extern std::size_t kernel_index;

}  // namespace teasel::dsp

/// As HWY_DYNAMIC_DISPATCH, which would call into Highway's library for that place each time. A
/// build for one target has tables of one.
#define TEASEL_KERNEL(name) \
    (*HWY_DISPATCH_TABLE(name)[std::size(HWY_DISPATCH_TABLE(name)) > 1 ? kernel_index : 0])
