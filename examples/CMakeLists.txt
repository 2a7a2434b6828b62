cmake_minimum_required(VERSION 4.4)
project(hollow LANGUAGES CXX)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

set(TEASEL_GIT_URL "" CACHE STRING "Build teasel from this repository, instead of finding it")
set(TEASEL_GIT_TAG main CACHE STRING "Its branch, tag or commit")

if(TEASEL_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(teasel GIT_REPOSITORY "${TEASEL_GIT_URL}" GIT_TAG "${TEASEL_GIT_TAG}")
    FetchContent_MakeAvailable(teasel)
elseif(NOT TARGET teasel::teasel)
    find_package(teasel 0.1 REQUIRED)
endif()

add_executable(hollow hollow.cpp)
target_compile_features(hollow PRIVATE cxx_std_23)
target_link_libraries(hollow PRIVATE teasel::teasel)
