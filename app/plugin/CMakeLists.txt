find_library(FFTW_THREADS fftw3_threads HINTS ${teasel_fftw_LIBRARY_DIRS} REQUIRED)
find_library(FFTWF_THREADS fftw3f_threads HINTS ${teasel_fftw_LIBRARY_DIRS} REQUIRED)

# What the plugin is in every format.
add_library(teasel_plugin_core STATIC)
teasel_sources(teasel_plugin_core . EXCEPT_FOLDERS lv2 vst3)
target_link_libraries(teasel_plugin_core PUBLIC teasel_io PRIVATE "${FFTW_THREADS}" "${FFTWF_THREADS}")
# Like the program, this is wiring: the engine does the work.
target_compile_options(teasel_plugin_core PUBLIC $<$<CONFIG:Release>:-O1>)

# A module exports only what exports.map names, beside the CMakeLists.txt that calls this.
# --as-needed leaves out the device libraries that come with teasel_io. FFTW keeps a pointer into
# its threads library for as long as the host runs, so that must never be unloaded.
function(teasel_plugin_exports module)
    if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
        return()
    endif()
    target_link_options(${module} PRIVATE LINKER:--as-needed LINKER:-z,nodelete
        "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endfunction()

add_subdirectory(lv2)

# JUCE takes longer to compile than the program, so the VST3 is built only for those who ask for
# it, and for the tests if JUCE is there.
option(TEASEL_VST3 "Build the VST3 plugin, and on macOS the Audio Unit; needs JUCE 7" OFF)
if(TEASEL_VST3 OR (BUILD_TESTING AND NOT TEASEL_SANITIZE))
    add_subdirectory(vst3)
endif()
