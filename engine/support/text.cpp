#include "engine/support/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <locale>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace teasel {
namespace {

bool read_whole(std::string_view text, int& number) {
    const char* const end = std::to_address(text.end());
    const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, number);
    return error == std::errc{} && stop == end;
}

// Through a stream, since Apple's library long lacked from_chars for floats.
bool read_whole(std::string_view text, double& number) {
    if (text.find_first_not_of("0123456789.eE+-") != std::string_view::npos) return false;
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    return stream >> number && stream.eof();
}

// Pasted text may have a minus sign or a dash for its "-".
template <typename Number>
std::optional<Number> parse_signed(std::string_view text) {
    text = trimmed(text);
    const bool negative =
        take_prefix(text, "-") || take_prefix(text, "−") || take_prefix(text, "–");
    if (!negative) take_prefix(text, "+");
    if (text.starts_with('-') || text.starts_with('+')) return std::nullopt;

    Number magnitude{};
    if (!read_whole(text, magnitude)) return std::nullopt;
    return negative ? -magnitude : magnitude;
}

// Swapped neighbours count as one edit, being the commonest slip.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    for (std::size_t n = 0; n < row.size(); ++n) row[n] = n;
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) noexcept {
    // Documents put a no-break or a thin space between a number and its unit.
    constexpr auto spaces =
        std::to_array<std::string_view>({" ", "\t", "\r", "\n", "\u00A0", "\u2009", "\u202F"});
    const auto take_space = [&text](std::string_view space) {
        return take_prefix(text, space) || take_suffix(text, space);
    };
    while (std::ranges::any_of(spaces, take_space)) continue;
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string shown = "'";
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool inside_a_character = (byte & 0xC0) == 0x80;
        if (shown.size() > longest && !inside_a_character) return shown + "...'";
        shown += byte < ' ' ? ' ' : letter;
    }
    return shown + "'";
}

bool take_prefix(std::string_view& text, std::string_view prefix) noexcept {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

bool take_suffix(std::string_view& text, std::string_view suffix) noexcept {
    if (!text.ends_with(suffix)) return false;
    text.remove_suffix(suffix.size());
    return true;
}

std::optional<double> parse_number(std::string_view text) {
    std::string with_point(text);
    std::ranges::replace(with_point, ',', '.');
    const auto number = parse_signed<double>(with_point);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<int> parse_integer(std::string_view text) {
    return parse_signed<int>(text);
}

std::string format_number(float value) {
    std::array<char, 64> digits{};
    const auto written = std::to_chars(digits.data(), digits.data() + digits.size(),
                                       value == 0 ? 0 : value, std::chars_format::fixed);
    return {digits.data(), written.ptr};
}

std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names) {
    if (names.empty()) return {};
    const std::string wanted = lower_case(trimmed(typed));
    return std::ranges::min(names, {}, [&wanted](std::string_view name) {
        const std::string candidate = lower_case(name);
        // "bright" means "brightness", though shorter names are as few edits away.
        const bool abbreviated = wanted.size() >= 3 && candidate.starts_with(wanted);
        return std::tuple(!abbreviated, edit_distance(wanted, candidate), -std::ssize(name));
    });
}

std::string unknown_name(std::string_view what, std::string_view typed,
                         std::span<const std::string_view> names) {
    return "unknown " + std::string(what) + " " + in_quotes(typed) + "; the nearest is " +
           in_quotes(nearest_name(typed, names));
}

std::pair<std::string_view, std::string_view> sides(std::string_view assignment,
                                                    std::string_view form) {
    const auto equals = assignment.find('=');
    if (equals == std::string_view::npos) {
        throw std::invalid_argument(in_quotes(assignment) + " is not " + std::string(form));
    }
    return {trimmed(assignment.substr(0, equals)), trimmed(assignment.substr(equals + 1))};
}

}  // namespace teasel
