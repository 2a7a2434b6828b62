function(teasel_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
    # clang objects to the inside of libstdc++ 12's stable_sort; g++ still checks our own code.
    target_compile_options(${target} PRIVATE
        $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()

# teasel_sources(target folder [EXCEPT file...] [EXCEPT_FOLDERS folder...])
# Gives `target` every source below `folder`, and the project's include root and warnings.
function(teasel_sources target folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "EXCEPT;EXCEPT_FOLDERS")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
        "${folder}/*.cpp")
    list(REMOVE_ITEM sources ${arg_EXCEPT} "")
    foreach(excepted IN LISTS arg_EXCEPT_FOLDERS)
        list(FILTER sources EXCLUDE REGEX "^${excepted}/")
    endforeach()
    target_sources(${target} PRIVATE ${sources})
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
    teasel_warnings(${target})

    # Sanitized builds optimise little, so much of their time goes on reading the standard library.
    list(LENGTH sources count)
    if(TEASEL_SANITIZE AND count GREATER 4)
        target_precompile_headers(${target} PRIVATE <algorithm> <array> <atomic> <chrono> <cmath>
            <complex> <filesystem> <functional> <map> <memory> <mutex> <numbers> <numeric>
            <optional> <random> <ranges> <span> <stdexcept> <string> <thread> <vector>)
    endif()
endfunction()

# teasel_embed(target name pattern)
# Builds the files that match `pattern` into `target`. "embedded/NAME.inc" then holds one
# {"file name", contents} for each, in order of name, to initialise an array of EmbeddedFile.
function(teasel_embed target name pattern)
    file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${pattern}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    set(rows "")
    foreach(file IN LISTS files)
        file(READ "${file}" hex HEX)
        file(SIZE "${file}" size)
        string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
        cmake_path(GET file FILENAME file_name)
        string(APPEND rows "{\"${file_name}\", {\"${escaped}\", ${size}}},\n")
    endforeach()
    file(CONFIGURE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.inc" CONTENT "${rows}" @ONLY)
    target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
    target_compile_options(${target} PRIVATE -Wno-overlength-strings)
endfunction()
