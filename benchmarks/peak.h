// The most arithmetic that one core can do.
#pragma once

namespace teasel::benchmark {

/// Does nothing but independent multiply-adds in registers, on the widest vectors of the SIMD
/// target in use. Returns how many operations that was, at two for each lane.
double multiply_add_flat_out();

}  // namespace teasel::benchmark
