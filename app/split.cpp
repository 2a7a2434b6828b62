#include "app/split.h"

#include "app/errors.h"
#include "io/file.h"

namespace teasel {
namespace {

std::string partial_file_name(int number) {
    return (number < 10 ? "partial-0" : "partial-") + std::to_string(number) + ".wav";
}

}  // namespace

void split(const SplitOptions& options) {
    const std::filesystem::path folder = options.folder;
    if (is_standard_stream(folder)) {
        throw UsageError("split writes several files, so DIR must be a folder and not '-'");
    }
    std::vector<Destination> stems{{Part::tone, folder / "tone.wav"},
                                   {Part::noise, folder / "noise.wav"}};
    if (options.odd_even) {
        stems.push_back({Part::odd, folder / "odd.wav"});
        stems.push_back({Part::even, folder / "even.wav"});
    }
    for (int number = 1; number <= options.partials; ++number) {
        stems.push_back({Part::partial, folder / partial_file_name(number)});
    }
    process_file(options.file, stems, folder);
}

}  // namespace teasel
