#include "io/file_bytes.h"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "io/file.h"
#include "io/file_error.h"

namespace teasel {

std::string read_file_bytes(const std::filesystem::path& path, std::size_t most) {
    const FileDescriptor file = open_for_reading(path);
    std::string bytes;
    for (std::array<char, 16384> block{}; bytes.size() <= most;) {
        const ssize_t count = read(file.number(), block.data(), block.size());
        if (count == 0) return bytes;
        if (count < 0) throw FileError("read", path, std::strerror(errno));
        bytes.append(block.data(), count);
    }
    throw FileError("read", path, "it is over " + std::to_string(most >> 20U) + " MB");
}

}  // namespace teasel
