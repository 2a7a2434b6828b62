# Code for one kind of system lies in a folder of that name, beside the header that it implements.
# posix/ stands in for windows/, and portable/ for linux/.
if(WIN32)
    set(TEASEL_OTHER_SYSTEMS "posix|linux")
elseif(CMAKE_SYSTEM_NAME STREQUAL Linux)
    set(TEASEL_OTHER_SYSTEMS "windows|portable")
else()
    set(TEASEL_OTHER_SYSTEMS "windows|linux")
endif()

function(teasel_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
endfunction()

# With TEASEL_BATCHED, the sources that match each of these patterns are compiled as one file, and
# the libraries' templates once for it. They must therefore differ in their private names. The
# engine's audio code stays apart: inlined across files, its vector loops would round differently.
function(teasel_batch_of source result)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${source}")
    set(${result} "" PARENT_SCOPE)
    foreach(pattern dsp/wavelet engine/settings engine/offline "io/(system|file|midi|preset)"
            "io/(metadata|sound)" io/live "app/(analyze|files|learn|plot)" app/cli app/common
            "app/(live|session)" app/panel app/plugin)
        if(path MATCHES "^${pattern}/")
            string(MAKE_C_IDENTIFIER "${pattern}" batch)
            set(${result} ${batch} PARENT_SCOPE)
        endif()
    endforeach()
endfunction()

# Groups the sources, and leaves in the list only those that are still compiled alone.
function(teasel_batch target sources_name)
    set(alone ${${sources_name}})
    foreach(source IN LISTS ${sources_name})
        teasel_batch_of("${source}" batch)
        if(batch)
            set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${batch})
            list(REMOVE_ITEM alone "${source}")
        endif()
    endforeach()
    set(${sources_name} ${alone} PARENT_SCOPE)
    # A local name may well match a constant of another file.
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
        UNITY_BUILD_CODE_BEFORE_INCLUDE "#pragma GCC diagnostic ignored \"-Wshadow\"")
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# A sanitizer that needs to see only some files takes the rest from the release build. It gets the
# files that match TEASEL_SANITIZED_FILES, which must not split a batch.
function(teasel_spare_sanitizer target sources_name)
    if(NOT TEASEL_RELEASE_BUILD)
        return()
    endif()
    file(RELATIVE_PATH here "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
    set(objects "${TEASEL_RELEASE_BUILD}/${here}/CMakeFiles/${target}.dir")
    load_cache("${TEASEL_RELEASE_BUILD}" READ_WITH_PREFIX release_ TEASEL_BATCHED)
    set(mixed "")
    foreach(source IN LISTS ${sources_name})
        teasel_batch_of("${source}" batch)
        if("${here}/${source}" MATCHES "${TEASEL_SANITIZED_FILES}")
            list(APPEND mixed "${source}")
        elseif(batch AND release_TEASEL_BATCHED)
            list(APPEND mixed "${objects}/Unity/unity_${batch}_cxx.cxx.o")
        else()
            list(APPEND mixed "${objects}/${source}.o")
        endif()
    endforeach()
    list(REMOVE_DUPLICATES mixed)
    set(${sources_name} ${mixed} PARENT_SCOPE)
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
endfunction()

# teasel_sources(target folder [EXCEPT file...] [EXCEPT_FOLDERS folder...] [PRECOMPILE header...])
# Gives `target` every source below `folder`, and the project's include root and warnings.
function(teasel_sources target folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "EXCEPT;EXCEPT_FOLDERS;PRECOMPILE")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
        "${folder}/*.cpp")
    list(REMOVE_ITEM sources ${arg_EXCEPT} "")
    list(FILTER sources EXCLUDE REGEX "(^|/)(${TEASEL_OTHER_SYSTEMS})/")
    foreach(excepted IN LISTS arg_EXCEPT_FOLDERS)
        list(FILTER sources EXCLUDE REGEX "^${excepted}/")
    endforeach()
    if(TEASEL_SANITIZE)
        teasel_spare_sanitizer(${target} sources)
    endif()
    target_sources(${target} PRIVATE ${sources})
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
    teasel_warnings(${target})

    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    if(TEASEL_BATCHED)
        teasel_batch(${target} sources)
    endif()
    # A third of a clean build goes on reading the standard library. Precompiling it costs as much
    # as reading it six times.
    list(LENGTH sources count)
    if(TEASEL_PRECOMPILE AND count GREATER 6)
        target_precompile_headers(${target} PRIVATE <algorithm> <array> <atomic> <chrono> <cmath>
            <complex> <filesystem> <functional> <map> <memory> <mutex> <numbers> <numeric>
            <optional> <random> <ranges> <span> <stdexcept> <string> <thread> <vector>
            ${arg_PRECOMPILE})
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
