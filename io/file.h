// Files and folders that leave nothing behind when a command fails.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace teasel {

class FileDescriptor {
public:
    explicit FileDescriptor(int number) noexcept : number_(number) {}
    ~FileDescriptor();
    FileDescriptor(const FileDescriptor&) = delete;
    FileDescriptor& operator=(const FileDescriptor&) = delete;

    [[nodiscard]] int number() const noexcept { return number_; }

private:
    int number_;
};

/// Throws FileError.
FileDescriptor open_for_reading(const std::filesystem::path& path);

/// Written under a hidden name beside its destination, and removed unless it is published. Until
/// then, whatever is at the destination stays whole and can still be read. Throws FileError.
class PendingFile {
public:
    explicit PendingFile(const std::filesystem::path& path);
    ~PendingFile();
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;

    [[nodiscard]] int descriptor() const noexcept { return file_.number(); }
    void write(std::string_view bytes);
    /// Replaces the destination in one step. The descriptor stays open.
    void publish();

private:
    std::filesystem::path destination_;
    std::filesystem::path hidden_;  ///< Empty once published.
    FileDescriptor file_;
};

/// Makes a folder and its parents, and later removes those that it made if they are still empty.
/// Throws FileError.
class OutputFolder {
public:
    explicit OutputFolder(std::filesystem::path path);
    ~OutputFolder();
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;

    std::filesystem::path operator/(const std::filesystem::path& name) const {
        return path_ / name;
    }

private:
    std::filesystem::path path_;
    std::vector<std::filesystem::path> made_;  ///< Innermost first.
};

}  // namespace teasel
