cmake_minimum_required(VERSION 4.4)
project(teasel VERSION 0.1.0 LANGUAGES CXX
    DESCRIPTION "Splits an instrument into partials and noise, and reshapes them")

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# There are no modules, and looking for them would read every file twice.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cmake/toolchain.cmake)
include(cmake/targets.cmake)
find_package(PkgConfig REQUIRED)
include(cmake/library_dependencies.cmake)

add_subdirectory(dsp)
add_subdirectory(engine)
include(cmake/library.cmake)

# Another project that builds teasel wants the library alone.
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

option(BUILD_TESTING "Build the tests and the benchmarks" ON)

add_subdirectory(io)
add_subdirectory(app)
add_subdirectory(packaging)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(examples)
    add_subdirectory(tests)
    add_subdirectory(benchmarks)
endif()
