find_package(doctest CONFIG REQUIRED)

add_library(teasel_test_support STATIC)
teasel_sources(teasel_test_support support)
target_link_libraries(teasel_test_support PUBLIC doctest::doctest teasel_dsp)
target_compile_definitions(teasel_test_support
    PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    INTERFACE TEASEL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Tests spend their time in the code under test, so their own is built quickly.
target_compile_options(teasel_test_support PUBLIC $<$<CONFIG:Release>:-O1>)
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    # doctest's macros use __COUNTER__, and for clang it includes <ciso646>, which is deprecated.
    target_compile_options(teasel_test_support PUBLIC -Wno-c2y-extensions -Wno-cpp)
endif()

set(TEASEL_TESTS "." CACHE STRING "Build only the test files whose paths match this expression")

# teasel_tests(folder library [SLOW_WHEN_SANITIZED file...])
# One test program for each source folder. Under AddressSanitizer, the files that are named run as a
# test of their own, with the label `slow`.
function(teasel_tests folder library)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" SLOW_WHEN_SANITIZED)
    file(GLOB_RECURSE wanted CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
        "${folder}/*_test.cpp")
    list(FILTER wanted EXCLUDE REGEX "^app/plugin/")
    set(unwanted ${wanted})
    list(FILTER wanted INCLUDE REGEX "${TEASEL_TESTS}")
    list(FILTER unwanted EXCLUDE REGEX "${TEASEL_TESTS}")
    if(NOT wanted)
        return()
    endif()
    add_executable(${folder}_tests)
    teasel_sources(${folder}_tests ${folder} EXCEPT ${unwanted} EXCEPT_FOLDERS app/plugin
        PRECOMPILE <doctest/doctest.h>)
    target_link_libraries(${folder}_tests PRIVATE teasel_test_support ${library})
    if(arg_SLOW_WHEN_SANITIZED AND TEASEL_SANITIZE MATCHES address)
        list(TRANSFORM arg_SLOW_WHEN_SANITIZED PREPEND "*/")
        list(JOIN arg_SLOW_WHEN_SANITIZED , slow)
        add_test(NAME ${folder} COMMAND ${folder}_tests "--source-file-exclude=${slow}")
        add_test(NAME ${folder}_slow COMMAND ${folder}_tests "--source-file=${slow}")
        set_tests_properties(${folder}_slow PROPERTIES LABELS slow)
    else()
        add_test(NAME ${folder} COMMAND ${folder}_tests)
    endif()
endfunction()

teasel_tests(dsp teasel_dsp)
teasel_tests(engine teasel_engine)
teasel_tests(io teasel_io)
teasel_tests(app teasel_app SLOW_WHEN_SANITIZED analyze_strings_test.cpp experiments_test.cpp
    folders_test.cpp learn_test.cpp presets_test.cpp samples_test.cpp)

if(TARGET app_tests)
    add_dependencies(app_tests teasel)
    # For this file alone: a sanitized build may take the others from the release build.
    set_source_files_properties(app/program.cpp
        PROPERTIES COMPILE_DEFINITIONS TEASEL_PROGRAM="$<TARGET_FILE:teasel>")
    if(MINGW)
        # Its g++ 12 loses track of a struct's default values here.
        set_source_files_properties(app/files/presets_test.cpp
            PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized)
    endif()
    if(TEASEL_FFMPEG_PACKAGE)
        set_source_files_properties(app/files/linux/compressed_test.cpp
            PROPERTIES COMPILE_DEFINITIONS TEASEL_HAS_FFMPEG)
    endif()
endif()

# The rest need a browser, plugin hosts and sound servers.
if(CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

if(NOT TEASEL_SANITIZE)
    add_test(NAME panel COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/app/panel/page/run" $<TARGET_FILE:teasel>)

    add_test(NAME manual COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/manual/manual_test.py")
    set_tests_properties(manual PROPERTIES ENVIRONMENT TEASEL_PROGRAM=$<TARGET_FILE:teasel>)

    add_executable(teasel_soak soak/main.cpp support/instrument.cpp support/signals.cpp)
    teasel_warnings(teasel_soak)
    target_link_libraries(teasel_soak PRIVATE teasel_io)
    # Only that it runs: scripts/soak gives it the hours that it needs.
    add_test(NAME soak COMMAND teasel_soak 0.02)
endif()

if(TEASEL_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    add_subdirectory(fuzz)
endif()

add_subdirectory(app/plugin)
add_subdirectory(app/python)
add_subdirectory(desktop)
add_subdirectory(package)
