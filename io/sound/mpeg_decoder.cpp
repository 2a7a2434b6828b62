// MP3, straight from libmpg123. Under libsndfile it could not be kept from printing its warnings.
#include <mpg123.h>

#include <algorithm>
#include <new>
#include <string>
#include <string_view>

#include "io/file/file_error.h"
#include "io/metadata/fields.h"
#include "io/sound/byte_stream.h"
#include "io/sound/sound_decoder.h"

namespace teasel {
namespace {

/// Eleven set bits, and no reserved value for the version, the layer, the bit rate or the rate.
bool starts_mpeg_frame(std::string_view bytes) {
    const std::uint64_t header = Fields(bytes).big(4);
    return header >> 21U == 0x7FF && (header >> 19U & 3U) != 1 && (header >> 17U & 3U) != 0 &&
           (header >> 12U & 15U) != 15 && (header >> 10U & 3U) != 3;
}

class MpegDecoder final : public SoundDecoder {
public:
    MpegDecoder(const InputFile& file, std::uint64_t start, bool states_length)
        : bytes_(file, start) {
        if (!handle_) throw std::bad_alloc();
        mpg123_handle* const mpeg = handle_.get();
        mpg123_param(mpeg, MPG123_REMOVE_FLAGS, MPG123_AUTO_RESAMPLE, 0);
        mpg123_param(mpeg, MPG123_ADD_FLAGS,
                     MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS | MPG123_NO_FRANKENSTEIN,
                     0);
        mpg123_replace_reader_handle(
            mpeg,
            [](void* self, void* to, std::size_t count) -> ssize_t {
                return static_cast<ByteStream*>(self)->read(to, count);
            },
            [](void* self, off_t distance, int whence) -> off_t {
                return static_cast<ByteStream*>(self)->seek(distance, whence);
            },
            nullptr);
        long rate = 0;
        int encoding = 0;
        const bool opened =
            mpg123_open_handle(mpeg, &bytes_) == MPG123_OK &&
            mpg123_getformat(mpeg, &rate, &format_.channels, &encoding) == MPG123_OK;
        bytes_.check();
        if (!opened || encoding != MPG123_ENC_FLOAT_32) {
            throw FileError("read", file.path(),
                            "it is not a sound file of a known kind, or is an MP3 file cut short");
        }
        format_.sample_rate = static_cast<int>(rate);
        // Otherwise the length is a guess from the size.
        if (states_length) frames_ = std::max<off_t>(0, mpg123_length(mpeg));
    }

    [[nodiscard]] SoundFormat format() const noexcept override { return format_; }
    [[nodiscard]] std::uint64_t frames() const noexcept override { return frames_; }

    std::size_t read(std::span<float> samples) override {
        if (ended_) return 0;
        std::size_t done = 0;
        const int result = mpg123_read(handle_.get(), samples.data(), samples.size_bytes(), &done);
        bytes_.check();
        ended_ = result != MPG123_OK;
        // At the end of the file, it fails on padding or on half a frame.
        constexpr std::int64_t most_padding = 4096;
        if (ended_ && result != MPG123_DONE && bytes_.length() - bytes_.position() > most_padding)
            throw FileError("read", bytes_.file().path(), "it is damaged");
        return done / sizeof(float) / format_.channels;
    }

private:
    ByteStream bytes_;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{mpg123_new(nullptr, nullptr),
                                                                     mpg123_delete};
    SoundFormat format_;
    std::uint64_t frames_ = 0;
    bool ended_ = false;
};

}  // namespace

std::unique_ptr<SoundDecoder> open_mpeg(const InputFile& file, std::uint64_t start) {
    const std::string head = file.bytes(start, 64);
    if (!starts_mpeg_frame(head)) return nullptr;
    const bool states_length = head.contains("Xing") || head.contains("Info");
    return std::make_unique<MpegDecoder>(file, start, states_length);
}

}  // namespace teasel
