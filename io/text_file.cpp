#include "io/text_file.h"

#include <iconv.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>

#include "engine/text.h"
#include "io/file_bytes.h"
#include "io/file_error.h"

namespace teasel {
namespace {

using namespace std::string_view_literals;

/// Empty if the bytes are not in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    constexpr std::size_t greatest_growth = 3;
    std::string text(greatest_growth * bytes.size(), '\0');
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

    char* from = bytes.data();
    char* to = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv(converter.get(), &from, &unread, &to, &room);
    if (unread > 0) return std::nullopt;
    text.resize(text.size() - room);
    return text;
}

/// By the byte-order mark, else by the zero that is half of a first Latin letter.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.size() < 2) return nullptr;
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
    return nullptr;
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

}  // namespace

std::string decode_text(std::string_view bytes) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    const char* const wide = wide_encoding(bytes);
    take_prefix(bytes, byte_order_mark);
    auto decoded = to_utf8(std::string(bytes), wide ? wide : "UTF-8");
    if (!decoded && !wide) decoded = to_utf8(std::string(bytes), "WINDOWS-1252");
    if (!decoded || decoded->find('\0') != std::string::npos) {
        throw std::invalid_argument("it is not text; if it should be, save it as UTF-8");
    }
    std::string_view text = *decoded;
    take_prefix(text, byte_order_mark);
    return with_plain_line_ends(text);
}

std::string read_text_file(const std::filesystem::path& path) {
    const std::string bytes = read_file_bytes(path, largest_text_file);
    try {
        return decode_text(bytes);
    } catch (const std::invalid_argument& error) {
        throw FileError("read", path, error.what());
    }
}

}  // namespace teasel
