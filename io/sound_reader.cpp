#include "io/file.h"
#include "io/file_error.h"
#include "io/sndfile_handle.h"
#include "io/sound_file.h"

namespace teasel {
namespace {

SampleType sample_type_of(int sndfile_format) {
    switch (sndfile_format & SF_FORMAT_SUBMASK) {
        case SF_FORMAT_PCM_S8:
        case SF_FORMAT_PCM_U8:
            return SampleType::int8;
        case SF_FORMAT_PCM_16:
        case SF_FORMAT_ALAC_16:
        case SF_FORMAT_ULAW:
        case SF_FORMAT_ALAW:
            return SampleType::int16;
        case SF_FORMAT_PCM_24:
        case SF_FORMAT_ALAC_20:
        case SF_FORMAT_ALAC_24:
            return SampleType::int24;
        case SF_FORMAT_PCM_32:
        case SF_FORMAT_ALAC_32:
            return SampleType::int32;
        case SF_FORMAT_DOUBLE:
            return SampleType::float64;
        default:
            return SampleType::float32;
    }
}

}  // namespace

struct SoundReader::Source {
    explicit Source(const std::filesystem::path& file_path)
        : path(file_path),
          descriptor(open_for_reading(file_path)),
          file(sf_open_fd(descriptor.number(), SFM_READ, &info, SF_FALSE)) {}

    std::filesystem::path path;
    FileDescriptor descriptor;
    SF_INFO info{};
    SndfileHandle file;
};

SoundReader::SoundReader(const std::filesystem::path& path)
    : source_(std::make_unique<Source>(path)) {
    if (source_->file) return;
    throw FileError("read", path,
                    sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                        ? "it is not a sound file of a known kind"
                        : sndfile_failure(nullptr));
}

SoundReader::~SoundReader() = default;

SoundFormat SoundReader::format() const noexcept {
    const SF_INFO& info = source_->info;
    return {info.samplerate, info.channels, sample_type_of(info.format)};
}

std::uint64_t SoundReader::frames() const noexcept {
    return source_->info.frames == SF_COUNT_MAX ? 0 : source_->info.frames;
}

std::size_t SoundReader::read(std::span<float> samples) {
    SNDFILE* file = source_->file.get();
    const auto wanted = static_cast<sf_count_t>(samples.size()) / source_->info.channels;
    const sf_count_t frames = sf_readf_float(file, samples.data(), wanted);
    if (sf_error(file) != SF_ERR_NO_ERROR) {
        throw FileError("read", source_->path, sndfile_failure(file));
    }
    return static_cast<std::size_t>(frames);
}

Sound read_sound(const std::filesystem::path& path) {
    SoundReader reader(path);
    Sound sound{reader.format(), {}};
    const auto channels = static_cast<std::size_t>(sound.format.channels);
    // Grown piece by piece, because a damaged header can promise any length.
    std::vector<float> piece(8192 * channels);
    while (const std::size_t frames = reader.read(piece)) {
        sound.samples.insert(sound.samples.end(), piece.data(), piece.data() + frames * channels);
    }
    return sound;
}

}  // namespace teasel
