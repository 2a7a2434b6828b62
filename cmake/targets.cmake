# teasel_sources(target folder [EXCEPT file...])
# Gives `target` every source below `folder`, and the project's include root and warnings.
function(teasel_sources target folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" EXCEPT)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
        "${folder}/*.cpp")
    list(REMOVE_ITEM sources ${arg_EXCEPT} "")
    target_sources(${target} PRIVATE ${sources})
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
    # clang objects to the inside of libstdc++ 12's stable_sort; g++ still checks our own code.
    target_compile_options(${target} PRIVATE
        $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()
