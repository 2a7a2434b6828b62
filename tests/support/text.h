// For what a program has printed.
#pragma once

#include <string_view>

namespace teasel::test {

inline bool contains(std::string_view text, std::string_view part) {
    return text.contains(part);
}

}  // namespace teasel::test
