#include "app/analyze/file_recording.h"

#include <span>
#include <utility>

#include "io/file_error.h"

namespace teasel {

void require_rereadable(const std::string& action, const std::filesystem::path& path) {
    std::error_code ignored;  // Reading reports whatever else is wrong with the path.
    if (std::filesystem::is_other(path, ignored)) {
        throw FileError(action, path, "it is read more than once, so it must be an ordinary file");
    }
}

FileRecording::FileRecording(std::filesystem::path path, const MidiSequence& midi, int passes)
    : path_(std::move(path)),
      reader_(std::make_unique<SoundReader>(path_)),
      format_(reader_->format()),
      midi_(midi, format_.sample_rate),
      progress_(passes * reader_->frames()),
      channels_(format_.channels) {}

// Opened afresh, since seeking in a lossy file does not give the same samples again.
void FileRecording::rewind() {
    reader_ = std::make_unique<SoundReader>(path_);
    if (reader_->format() != format_) throw FileError("read", path_, "it changed meanwhile");
    midi_.rewind();
}

Block FileRecording::next(std::size_t frames) {
    const std::size_t channels = channels_.size();
    if (interleaved_.size() != frames * channels) {
        interleaved_.resize(frames * channels);
        planar_ = PlanarBuffer(channels, frames);
        for (std::size_t c = 0; c < channels; ++c) channels_[c] = planar_.channel(c);
    }
    const std::size_t read = reader_->read(interleaved_);
    planar_.deinterleave(std::span(interleaved_).first(read * channels));
    progress_.advance(read);
    return {.input = channels_, .output = {}, .frames = read, .midi = midi_.advance(read)};
}

}  // namespace teasel
