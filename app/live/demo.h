// `teasel demo`: the built-in performance, through the same callback and threads as `live`.
#pragma once

#include <string>

namespace teasel {

struct DemoOptions {
    std::string folder = "teasel-demo";
    std::string output;  ///< Empty for the default card, or failing that, the null device.
};

void demo(const DemoOptions& options);

}  // namespace teasel
