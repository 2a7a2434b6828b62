#include "tests/fuzz/harness.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <print>

namespace teasel::test {

void expect(bool holds, std::source_location where) {
    if (holds) return;
    std::println(stderr, "{}:{}: this does not hold", where.file_name(), where.line());
    std::abort();
}

bool is_one_line(std::string_view message) {
    return !message.empty() && message.find_first_of("\r\n") == std::string_view::npos;
}

std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

}  // namespace teasel::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    teasel::test::fuzz({reinterpret_cast<const char*>(data), size});
    return 0;
}
