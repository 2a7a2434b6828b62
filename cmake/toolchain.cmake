# Flags that hold for every target: the build type, the compiler cache and the sanitizers.

# The cross-compilers are Debian's, and older.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16
        AND NOT CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "teasel needs GCC 16 or later, and this is ${CMAKE_CXX_COMPILER_VERSION}")
endif()

# These change no finite result, and let loops with a square root, a comparison or a complex product
# run on vectors.
add_compile_options(-fno-math-errno -fno-trapping-math
    $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition> $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# g++ would unroll a loop over a tick's 16 frames before it tried vectors, and then leave it scalar.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=max-completely-peel-times=7>)
# It would merge the turns of an outer loop into such a loop, with the same result.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-loop-unroll-and-jam>)
# It would also copy a tick 16 bytes at a time, which stalls the AVX2 load that follows.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 TEASEL_HAS_WIDE_MOVES)
if(TEASEL_HAS_WIDE_MOVES)
    add_compile_options(-mmove-max=512)
endif()

if(MINGW)
    # g++ aligns Windows' stack to 16 bytes, and yet would spill wider vectors as if it were more.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
    add_compile_definitions(_FILE_OFFSET_BITS=64)
    # What is built then needs no DLL but Windows' own.
    add_link_options(-static)
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    # The kernels keep vectors in arrays, which SVE's, having no fixed size, do not allow.
    add_compile_definitions("HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
    # This turns off Highway's choice at run time. It would refuse NEON to a processor that has no
    # AES instructions, such as a Raspberry Pi 4's.
    add_compile_definitions(TOOLCHAIN_MISS_SYS_AUXV_H)
    # A note that g++ 10 changed how some structs are passed.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-psabi>)
endif()

# The rest is a parent project's to choose.
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

# clang and clang-tidy would take the system's standard library, which may be older than g++'s.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    execute_process(COMMAND g++ -print-libgcc-file-name OUTPUT_VARIABLE libgcc ERROR_QUIET)
    if(libgcc)
        get_filename_component(gcc_folder "${libgcc}" DIRECTORY)
        add_compile_options("--gcc-install-dir=${gcc_folder}")
        add_link_options("--gcc-install-dir=${gcc_folder}")
    endif()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Unoptimised code cannot keep up with audio" FORCE)
endif()

set(TEASEL_SANITIZE "" CACHE STRING "What to give -fsanitize=, such as address,undefined")
if(TEASEL_SANITIZE)
    add_compile_options(-fsanitize=${TEASEL_SANITIZE} -fno-sanitize-recover=all
        -fno-omit-frame-pointer "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
    add_link_options(-fsanitize=${TEASEL_SANITIZE})
    # These builds precompile headers, which hold absolute paths: each clone caches its own.
    set(ccache_setting CCACHE_SLOPPINESS=pch_defines,time_macros)
else()
    # With relative paths, every clone shares one cache.
    set(ccache_setting "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}")
endif()

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT DEFINED ENV{CCACHE_DISABLE})
    set(CMAKE_CXX_COMPILER_LAUNCHER env "${ccache_setting}" "${CCACHE_PROGRAM}")
endif()

# Precompiled headers and batches (see targets.cmake) shorten a clean build, but defeat a compiler
# cache. So they are the default only where there is none.
if("${TEASEL_PRECOMPILE}" STREQUAL "" AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(TEASEL_PRECOMPILE ON)
endif()
# Lint goes file by file, and so checks what a batch would hide, such as shadowed names.
set(batched OFF)
if(TEASEL_PRECOMPILE AND NOT TEASEL_LINT)
    set(batched ON)
endif()
set(TEASEL_BATCHED ${batched} CACHE INTERNAL "Read by the builds that borrow this one's objects")
