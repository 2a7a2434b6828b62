// `teasel devices`: what --input, --output and --midi-input can name.
#pragma once

namespace teasel {

void list_devices();

}  // namespace teasel
