#include "app/codec/commands.h"

namespace teasel {

void add_codec_commands(CLI::App& /*app*/) {}

}  // namespace teasel
