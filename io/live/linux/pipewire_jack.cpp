#include "io/live/linux/pipewire_jack.h"

#include <dlfcn.h>
#include <jack/jack.h>
#include <pipewire/version.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "io/live/linux/jack_client.h"
#include "io/live/linux/pipewire_client.h"

namespace teasel {
namespace {

namespace fs = std::filesystem;

/// It lies beside PipeWire's own library. Empty if it is not installed.
fs::path library_folder() {
    Dl_info pipewire{};
    if (dladdr(pw_get_library_version(), &pipewire) == 0) return {};
    const fs::path folder = fs::path(pipewire.dli_fname).parent_path() / "pipewire-0.3/jack";
    std::error_code absent;
    return fs::exists(folder / "libjack.so.0", absent) ? folder : fs::path();
}

bool pipewire_has_sound() {
    try {
        return PipeWireClient().graph().has_sound();
    } catch (const std::runtime_error&) {
        return false;  // It is frozen, and a card or the null device may still play.
    }
}

void restart() {
    std::vector<std::string> words;
    std::ifstream command_line("/proc/self/cmdline");
    for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t n = 0; n < words.size(); ++n) arguments[n] = words[n].data();
    // By its own path, or the process would be called "exe".
    std::error_code failure;
    const fs::path program = fs::read_symlink("/proc/self/exe", failure);
    if (!failure && !words.empty()) execv(program.c_str(), arguments.data());
}

}  // namespace

bool jack_is_pipewire() {
    return std::string_view(jack_get_version_string()).contains("PipeWire");
}

// PortAudio is linked to the JACK library, so only the loader can choose another.
void restart_on_pipewire_jack() {
    const std::string folder = library_folder();
    const char* variable = std::getenv("LD_LIBRARY_PATH");
    const std::string path = variable != nullptr ? variable : "";
    // The loader ignores the path for a program with privileges, which would restart for ever.
    const bool in_vain = path.starts_with(folder) || getauxval(AT_SECURE) != 0;
    if (folder.empty() || in_vain || jack_is_pipewire()) return;
    if (!pipewire_has_sound() || jack_server_runs()) return;

    setenv("LD_LIBRARY_PATH", (path.empty() ? folder : folder + ":" + path).c_str(), 1);
    restart();
}

}  // namespace teasel
