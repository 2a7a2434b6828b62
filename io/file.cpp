#include "io/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <random>
#include <string>
#include <utility>

#include "io/file_error.h"

namespace teasel {
namespace {

namespace fs = std::filesystem;

/// Follows a link, since renaming over it would replace the link and not the file.
fs::path replaceable_destination(const fs::path& path) {
    std::error_code ignored;  // Creating the file reports whatever is wrong with the path.
    const fs::file_status status = fs::status(path, ignored);
    if (!fs::exists(status)) return path;
    if (!fs::is_regular_file(status)) throw FileError("write", path, "it is not an ordinary file");
    if (access(path.c_str(), W_OK) != 0) throw FileError("write", path, std::strerror(errno));
    return fs::is_symlink(path) ? fs::canonical(path) : path;
}

fs::path hidden_beside(const fs::path& path) {
    std::random_device random;
    return path.parent_path() /
           (".teasel-" + std::to_string(getpid()) + "-" + std::to_string(random()) + ".part");
}

}  // namespace

FileDescriptor::~FileDescriptor() {
    if (number_ >= 0) close(number_);
}

FileDescriptor open_for_reading(const fs::path& path) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) throw FileError("read", path, "it is a folder");
    const int number = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (number < 0) throw FileError("read", path, std::strerror(errno));
    return FileDescriptor(number);
}

PendingFile::PendingFile(const fs::path& path)
    : destination_(replaceable_destination(path)),
      hidden_(hidden_beside(destination_)),
      file_(open(hidden_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    if (descriptor() < 0) {
        throw FileError("write", path,
                        errno == ENOENT ? "its folder does not exist" : std::strerror(errno));
    }
}

PendingFile::~PendingFile() {
    if (!hidden_.empty()) unlink(hidden_.c_str());
}

void PendingFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor(), bytes.data(), bytes.size());
        if (count < 0) throw FileError("write", destination_, std::strerror(errno));
        bytes.remove_prefix(count);
    }
}

void PendingFile::publish() {
    if (hidden_.empty()) return;
    struct stat replaced{};
    if (stat(destination_.c_str(), &replaced) == 0) {
        fchmod(descriptor(), replaced.st_mode & 0777);  // Some file systems have no permissions.
        // The old file must not go before the new one is on the disk.
        if (fsync(descriptor()) != 0) throw FileError("write", destination_, std::strerror(errno));
    }
    if (std::rename(hidden_.c_str(), destination_.c_str()) != 0) {
        throw FileError("write", destination_, std::strerror(errno));
    }
    hidden_.clear();
}

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
    std::error_code error;
    for (fs::path level = path_; level.has_relative_path() && !fs::exists(level, error);
         level = level.parent_path()) {
        made_.push_back(level);
    }
    fs::create_directories(path_, error);
    if (error) throw FileError("make the folder", path_, error.message());
}

OutputFolder::~OutputFolder() {
    for (const fs::path& folder : made_) rmdir(folder.c_str());
}

}  // namespace teasel
