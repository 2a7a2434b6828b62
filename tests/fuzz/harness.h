// What the fuzz targets share.
#pragma once

#include <optional>
#include <source_location>
#include <stdexcept>
#include <string_view>

namespace teasel::test {

/// Each target defines it.
void fuzz(std::string_view input);

/// Aborts unless it holds, so that libFuzzer keeps the input.
void expect(bool holds, std::source_location where = std::source_location::current());

bool is_one_line(std::string_view message);

/// What `read` returns, or nothing if it throws a `Refusal` of one line. Any other exception
/// escapes, and is a finding.
template <typename Refusal = std::invalid_argument>
auto unless_refused(auto read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const Refusal& refusal) {
        expect(is_one_line(refusal.what()));
        return std::nullopt;
    }
}

/// Removes and returns all up to the next `separator`, which goes too.
std::string_view take_until(std::string_view& text, char separator);

}  // namespace teasel::test
