#include "io/file/text_file.h"

#include <algorithm>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <utility>

#include "engine/support/text.h"
#include "io/file/encodings.h"
#include "io/file/file_error.h"
#include "io/file/input_file.h"

namespace teasel {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// By the byte-order mark, else by the zero that is half of a first Latin letter.
std::optional<Encoding> wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32le;
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32be;
    if (bytes.size() < 2) return std::nullopt;
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return Encoding::utf16be;
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return Encoding::utf16le;
    return std::nullopt;
}

std::string with_plain_line_ends(std::string_view text) {
    std::string plain;
    plain.reserve(text.size());
    char previous = '\0';
    for (const char letter : text) {
        if (letter != '\n' || previous != '\r') plain += letter == '\r' ? '\n' : letter;
        previous = letter;
    }
    return plain;
}

/// Western words have their accents in ones and twos. Longer runs are another script, and UTF-8's
/// own accents mean that the rest is damage.
bool looks_western(std::string_view bytes) {
    int run = 0;
    unsigned char previous = 0;
    for (const unsigned char byte : bytes) {
        run = byte < 0x80 ? 0 : run + 1;
        const bool utf8_accent = previous >= 0xC2 && previous <= 0xC5 && (byte & 0xC0) == 0x80;
        if (run > 2 || utf8_accent) return false;
        previous = byte;
    }
    return true;
}

std::string last_line(std::string_view text) {
    return "line " + std::to_string(1 + std::ranges::count(with_plain_line_ends(text), '\n'));
}

struct Decoded {
    std::string text;
    std::optional<std::string> doubt;
};

Decoded decode(std::string_view bytes) {
    const std::optional<Encoding> wide = wide_encoding(bytes);
    const Encoding encoding = wide.value_or(Encoding::utf8);
    Conversion converted = to_utf8(bytes, encoding);
    if ((wide ? std::string_view(converted.text) : bytes).contains('\0')) {
        throw std::invalid_argument("it is not text; if it should be, save it as UTF-8");
    }

    std::optional<std::string> doubt;
    if (!converted.whole) {
        const std::string fault = last_line(converted.text) + " is not " + encoding_name(encoding);
        if (!wide && looks_western(bytes)) {
            converted = to_utf8(bytes, Encoding::windows_1252);
        }
        if (!converted.whole) {
            throw std::invalid_argument(
                fault + ": it is damaged, or in an unknown code page; save it as UTF-8");
        }
        doubt = fault + ", and is read as Western (Windows-1252); to be sure, save it as UTF-8";
    }
    std::string_view text = converted.text;
    take_prefix(text, utf8_mark);
    return {with_plain_line_ends(text), doubt};
}

}  // namespace

std::string decode_text(std::string_view bytes) {
    return decode(bytes).text;
}

std::string read_text_file(const std::filesystem::path& path) {
    const std::string bytes = InputFile(path, largest_text_file).contents(largest_text_file);
    try {
        Decoded decoded = decode(bytes);
        if (decoded.doubt) {
            std::cerr << "teasel: in '" + path.string() + "', " + *decoded.doubt + "\n";
        }
        return std::move(decoded.text);
    } catch (const std::invalid_argument& error) {
        throw FileError("read", path, error.what());
    }
}

}  // namespace teasel
