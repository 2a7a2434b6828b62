// Counts what one thread allocates and frees.
#pragma once

#include <cstddef>

namespace teasel::test {

/// How often the calling thread has allocated or freed so far.
std::size_t heap_calls() noexcept;

}  // namespace teasel::test
