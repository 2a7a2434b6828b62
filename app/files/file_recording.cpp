#include "app/files/file_recording.h"

#include <cmath>
#include <iterator>
#include <ranges>
#include <span>
#include <utility>

#include "app/common/interrupt.h"
#include "app/files/process_file.h"
#include "io/file/file_error.h"

namespace teasel {
namespace {

/// Returns how many there were. One of them would swamp every level that is measured over it.
std::uint64_t silence_damage(std::span<float> samples) noexcept {
    constexpr float loudest = 1e5F;  // +100 dB
    std::uint64_t count = 0;
    for (float& sample : samples) {
        if (std::abs(sample) <= loudest) continue;
        sample = 0;
        ++count;
    }
    return count;
}

}  // namespace

FileRecording::FileRecording(InputFile file, const MidiSequence& midi, int passes,
                             std::vector<int> channels)
    : file_(std::move(file)),
      reader_(std::make_unique<SoundReader>(file_)),
      format_(reader_->format()),
      midi_(midi, format_.sample_rate),
      progress_(passes * reader_->frames()),
      chosen_(std::move(channels)),
      faults_told_(passes == unseen) {
    if (chosen_.empty())
        std::ranges::copy(std::views::iota(0, format_.channels), std::back_inserter(chosen_));
    channels_.resize(chosen_.size());
}

// Opened afresh, since seeking in a lossy file does not give the same samples again.
void FileRecording::rewind() {
    reader_ = std::make_unique<SoundReader>(file_);
    if (reader_->format() != format_) throw FileError("read", file_.path(), "it changed meanwhile");
    midi_.rewind();
    position_ = 0;
    damaged_ = 0;
}

Block FileRecording::next(std::size_t frames) {
    InterruptWatch::check();
    const std::size_t channels = format_.channels;
    if (interleaved_.size() != frames * channels) {
        interleaved_.resize(frames * channels);
        planar_ = PlanarBuffer(channels, frames);
        for (std::size_t c = 0; c < chosen_.size(); ++c) channels_[c] = planar_.channel(chosen_[c]);
    }
    const std::size_t read = reader_->read(interleaved_);
    const auto fresh = std::span(interleaved_).first(read * channels);
    damaged_ += silence_damage(fresh);
    position_ += read;
    if (read < frames && !std::exchange(faults_told_, true)) {
        mention_damage(file_.path(), damaged_);
        mention_shortfall(file_.path(), position_, reader_->frames(), format_.sample_rate);
    }
    planar_.deinterleave(fresh);
    progress_.advance(read);
    return {.input = channels_, .output = {}, .frames = read, .midi = midi_.advance(read)};
}

}  // namespace teasel
