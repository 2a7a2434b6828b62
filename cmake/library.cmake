# teasel::teasel: dsp/ and engine/ in one archive, behind the public headers alone.
add_library(teasel_library STATIC $<TARGET_OBJECTS:teasel_dsp> $<TARGET_OBJECTS:teasel_engine>)
add_library(teasel::teasel ALIAS teasel_library)
set_target_properties(teasel_library PROPERTIES
    OUTPUT_NAME teasel EXPORT_NAME teasel LINKER_LANGUAGE CXX)
# The public headers ask no more of a program than they did in the first release.
target_compile_features(teasel_library PUBLIC cxx_std_20)
target_link_libraries(teasel_library
    PRIVATE Threads::Threads hwy::hwy PkgConfig::teasel_fftw PkgConfig::teasel_ebur128)

# Users include <teasel/engine.h>, and may well have an engine/ folder of their own.
foreach(header config.h engine.h midi_event.h parameters.h profile.h)
    set(original "${PROJECT_SOURCE_DIR}/engine/${header}")
    set(copy "${PROJECT_BINARY_DIR}/include/teasel/${header}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${original}")
    file(READ "${original}" text)
    string(REPLACE "#include \"engine/" "#include \"teasel/" text "${text}")
    file(CONFIGURE OUTPUT "${copy}" CONTENT "@text@" @ONLY)
    target_sources(teasel_library
        PUBLIC FILE_SET HEADERS BASE_DIRS "${PROJECT_BINARY_DIR}/include" FILES "${copy}")
endforeach()
