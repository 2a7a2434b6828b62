// A profile as a picture.
#pragma once

#include <string>

#include "engine/profile.h"

namespace teasel {

/// An SVG document with a panel for each register, and in it the partials and the noise at each
/// dynamic.
std::string plot_profile(const Profile& profile);

}  // namespace teasel
