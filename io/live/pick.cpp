#include "io/live/pick.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <vector>

#include "engine/support/text.h"

namespace teasel {
namespace {

std::vector<Choice> matches(std::span<const Choice> choices, const std::string& wanted) {
    std::vector<Choice> found;
    const auto collect = [&](auto fits) {
        std::ranges::copy_if(choices, std::back_inserter(found), fits);
    };
    // A number is never part of a name: "2" must not fall on "Scarlett 2i2" when card 2 is gone.
    if (is_device_number(wanted)) {
        collect([&](const Choice& choice) { return std::to_string(choice.number) == wanted; });
        return found;
    }
    collect([&](const Choice& choice) { return lower_case(choice.name) == wanted; });
    if (found.empty()) {
        collect([&](const Choice& choice) { return lower_case(choice.name).contains(wanted); });
    }
    return found;
}

}  // namespace

bool is_device_number(std::string_view wanted) {
    return wanted.find_first_not_of("0123456789") == std::string_view::npos;
}

std::size_t pick(std::span<const Choice> choices, std::string_view wanted, std::string_view kind) {
    const std::vector<Choice> found = matches(choices, lower_case(wanted));
    if (found.size() == 1) return found.front().number;

    const std::string quoted = in_quotes(wanted);
    if (found.empty()) {
        throw NoMatch("no " + std::string(kind) + " matches " + quoted +
                      "; `teasel devices` lists them");
    }
    std::string message = "more than one " + std::string(kind) + " matches " + quoted;
    const char* separator = ": ";
    for (const Choice& choice : found) {
        message += separator + std::to_string(choice.number) + " (" + choice.name + ")";
        separator = ", ";
    }
    throw std::invalid_argument(message);
}

}  // namespace teasel
