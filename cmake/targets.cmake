function(teasel_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
    # clang objects to the inside of libstdc++ 12's stable_sort; g++ still checks our own code.
    target_compile_options(${target} PRIVATE
        $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()

# A sanitizer that needs to see only some files takes the rest from the release build. It gets the
# tests, and the files that match TEASEL_SANITIZED_FILES.
function(teasel_spare_sanitizer target sources_name)
    if(NOT TEASEL_RELEASE_BUILD)
        return()
    endif()
    file(RELATIVE_PATH here "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
    set(mixed "")
    foreach(source IN LISTS ${sources_name})
        if(here MATCHES "^tests" OR "${here}/${source}" MATCHES "${TEASEL_SANITIZED_FILES}")
            list(APPEND mixed "${source}")
        else()
            list(APPEND mixed "${TEASEL_RELEASE_BUILD}/${here}/CMakeFiles/${target}.dir/${source}.o")
        endif()
    endforeach()
    set(${sources_name} ${mixed} PARENT_SCOPE)
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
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
    if(TEASEL_SANITIZE)
        teasel_spare_sanitizer(${target} sources)
    endif()
    target_sources(${target} PRIVATE ${sources})
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
    teasel_warnings(${target})

    # A third of a clean build goes on reading the standard library. But this would defeat ccache.
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    list(LENGTH sources count)
    if(TEASEL_PRECOMPILE AND count GREATER 4)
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
