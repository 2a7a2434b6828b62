# Defines teasel::teasel.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)
include("${CMAKE_CURRENT_LIST_DIR}/library_dependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/teasel-targets.cmake")
