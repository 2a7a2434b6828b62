// A sound file and the MIDI that goes with it, streamed to the analysis.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "app/progress.h"
#include "engine/analysis/recording.h"
#include "io/midi_sequence.h"
#include "io/planar_buffer.h"
#include "io/sound_file.h"

namespace teasel {

/// Throws FileError, about `action`, if the path is a pipe or a device.
void require_rereadable(const std::string& action, const std::filesystem::path& path);

class FileRecording final : public Recording {
public:
    /// Progress is shown as a share of `passes` through the file.
    FileRecording(std::filesystem::path path, const MidiSequence& midi, int passes);

    [[nodiscard]] SoundFormat format() const noexcept { return format_; }

    void rewind() override;
    Block next(std::size_t frames) override;

private:
    std::filesystem::path path_;
    std::unique_ptr<SoundReader> reader_;
    SoundFormat format_;
    MidiPlayer midi_;
    Progress progress_;
    std::vector<float> interleaved_;
    PlanarBuffer planar_{0, 0};
    std::vector<const float*> channels_;
};

}  // namespace teasel
