#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "engine/support/text.h"
#include "io/metadata/metadata_file.h"
#include "io/sound/sound_decoder.h"
#include "io/sound/sound_file.h"

namespace teasel {
namespace {

/// Past an ID3 tag, and past the zeros that taggers leave before an MP3 file's first frame.
std::uint64_t start_of_sound(const InputFile& file) {
    constexpr std::size_t most_padding = 65536;
    std::uint64_t start = id3_size(file);
    const std::string head = file.bytes(start, most_padding);
    const std::size_t zeros = head.find_first_not_of('\0');
    if (zeros != std::string::npos && head[zeros] == '\xFF') start += zeros;
    return std::min(start, file.size());
}

std::unique_ptr<SoundDecoder> open_decoder(const InputFile& file) {
    if (file.size() == 0) throw FileError("read", file.path(), "it is empty");
    // An MP4 file starts with a size, whose zeros are no padding.
    if (auto decoder = open_with_ffmpeg(file, id3_size(file))) return decoder;
    const std::uint64_t start = start_of_sound(file);
    if (auto decoder = open_mpeg(file, start)) return decoder;
    return open_with_sndfile(file, start);
}

}  // namespace

bool has_sound_extension(const std::filesystem::path& path) {
    constexpr auto extensions = std::to_array<std::string_view>(
        {".wav",  ".wave", ".bwf", ".rf64", ".w64", ".aif", ".aiff", ".aifc", ".caf",
         ".flac", ".ogg",  ".oga", ".opus", ".mp3", ".mp2", ".au",   ".snd",  ".m4a",
         ".m4b",  ".aac",  ".mp4", ".m4v",  ".mov", ".3gp", ".webm", ".mka",  ".mkv"});
    return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

bool starts_like_sound(const InputFile& file) {
    const std::string head = file.bytes(0, 12);
    const auto is = [&](std::string_view first, std::string_view last = {}) {
        return head.starts_with(first) && head.ends_with(last);
    };
    return is("RIFF", "WAVE") || is("RF64") || is("FORM", "AIFF") || is("FORM", "AIFC") ||
           is("caff") || is("fLaC") || is("ID3\3") || is("ID3\4") || head.contains("ftypM4A");
}

SoundReader::SoundReader(const InputFile& file) : file_(file), decoder_(open_decoder(file)) {}

SoundReader::SoundReader(const std::filesystem::path& path) : SoundReader(InputFile(path)) {}

SoundReader::~SoundReader() = default;

SoundFormat SoundReader::format() const noexcept {
    return decoder_->format();
}

std::uint64_t SoundReader::frames() const noexcept {
    return decoder_->frames();
}

SoundMetadata SoundReader::metadata() const {
    SoundMetadata metadata = read_metadata(file_);
    if (metadata.tags.empty()) decoder_->add_tags(metadata);
    return metadata;
}

std::size_t SoundReader::read(std::span<float> samples) {
    const std::size_t channels = format().channels;
    const std::size_t wanted = samples.size() / channels;
    std::size_t done = 0;
    while (done < wanted) {
        const std::size_t count =
            decoder_->read(samples.subspan(done * channels, (wanted - done) * channels));
        if (count == 0) break;
        done += count;
    }
    return done;
}

Sound read_sound(SoundReader& reader) {
    Sound sound{reader.format(), {}, reader.metadata()};
    const auto channels = static_cast<std::size_t>(sound.format.channels);
    // Grown piece by piece, because a damaged header can promise any length.
    std::vector<float> piece(8192 * channels);
    while (const std::size_t frames = reader.read(piece)) {
        sound.samples.insert(sound.samples.end(), piece.data(), piece.data() + frames * channels);
    }
    return sound;
}

Sound read_sound(const std::filesystem::path& path) {
    SoundReader reader(path);
    return read_sound(reader);
}

}  // namespace teasel
