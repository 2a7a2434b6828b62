#include "app/learn/commands.h"

namespace teasel {

void add_learn_command(CLI::App& /*app*/) {}

}  // namespace teasel
