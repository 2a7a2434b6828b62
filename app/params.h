// `teasel params`: the parameter table, for people and for programs.
#pragma once

#include <string>

namespace teasel {

std::string params_table();
std::string params_json();

}  // namespace teasel
