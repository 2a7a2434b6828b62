// What a session saves besides the ports: the profiles that came from files. They are saved whole,
// so that the session still opens once the files have gone.
#pragma once

#include <lv2/state/state.h>

#include <array>
#include <optional>
#include <string>

#include "app/plugin/host.h"
#include "app/plugin/uris.h"
#include "engine/profile.h"

namespace teasel::plugin {

struct ProfileFile {
    std::string path;
    SharedProfile profile;  ///< Null for an empty slot.
};
using ProfileFiles = std::array<ProfileFile, slot_count>;

/// Throws std::runtime_error if the host will not take it.
void save_state(const ProfileFiles& files, const Host& host, LV2_State_Store_Function store,
                LV2_State_Handle handle);

/// Nothing for a preset that keeps the files. Throws std::invalid_argument, with one line, for
/// damaged state or a newer version.
std::optional<ProfileFiles> read_state(const Host& host, LV2_State_Retrieve_Function retrieve,
                                       LV2_State_Handle handle);

}  // namespace teasel::plugin
