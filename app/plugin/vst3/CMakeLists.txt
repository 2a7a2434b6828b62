enable_language(C)
if(TEASEL_VST3)
    find_package(JUCE CONFIG REQUIRED)
else()
    find_package(JUCE CONFIG QUIET)
endif()
if(NOT JUCE_FOUND)
    return()
endif()

# In C++23, clang wants the whole type behind a unique_ptr sooner than JUCE 7 gives it.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    set(CMAKE_CXX_STANDARD 20)
endif()

# Sessions know the plugin by its two codes, which must never change.
juce_add_plugin(teasel_juce
    FORMATS VST3 AU
    PRODUCT_NAME teasel
    PLUGIN_NAME teasel
    COMPANY_NAME teasel
    BUNDLE_ID teasel.plugin
    DESCRIPTION "${PROJECT_DESCRIPTION}"
    PLUGIN_MANUFACTURER_CODE Teas
    PLUGIN_CODE Tsl1
    VST3_CATEGORIES Fx Filter
    AU_MAIN_TYPE kAudioUnitType_MusicEffect
    NEEDS_MIDI_INPUT TRUE
    EDITOR_WANTS_KEYBOARD_FOCUS TRUE)
target_compile_definitions(teasel_juce PUBLIC JUCE_DISPLAY_SPLASH_SCREEN=0 JUCE_USE_CURL=0
    JUCE_VST3_CAN_REPLACE_VST2=0 JUCE_WEB_BROWSER=0)
target_link_libraries(teasel_juce PRIVATE juce::juce_audio_processors)

# Optimising JUCE triples its build time, and pays only in the code that draws.
get_property(juce_targets DIRECTORY PROPERTY BUILDSYSTEM_TARGETS)
foreach(target IN LISTS juce_targets)
    get_target_property(type ${target} TYPE)
    if(type MATCHES "^(STATIC|MODULE)_LIBRARY$")
        target_compile_options(${target} PRIVATE -w -O0)
    endif()
endforeach()
set_source_files_properties("${JUCE_MODULES_DIR}/juce_graphics/juce_graphics.cpp"
    PROPERTIES COMPILE_OPTIONS -O1)
# These are for hosts.
set_source_files_properties(
    "${JUCE_MODULES_DIR}/juce_audio_processors/juce_audio_processors_ara.cpp"
    "${JUCE_MODULES_DIR}/juce_audio_processors/juce_audio_processors_lv2_libs.cpp"
    PROPERTIES HEADER_FILE_ONLY ON)

# Our own code is a target apart, with our warnings.
add_library(teasel_vst3_code OBJECT)
teasel_sources(teasel_vst3_code .)
target_include_directories(teasel_vst3_code SYSTEM PRIVATE "${JUCE_MODULES_DIR}")
target_compile_definitions(teasel_vst3_code
    PRIVATE $<TARGET_PROPERTY:teasel_juce,COMPILE_DEFINITIONS>)
target_link_libraries(teasel_vst3_code PRIVATE teasel_plugin_core nlohmann_json::nlohmann_json)
set_target_properties(teasel_vst3_code PROPERTIES
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_sources(teasel_juce PRIVATE $<TARGET_OBJECTS:teasel_vst3_code>)
target_link_libraries(teasel_juce
    INTERFACE $<LINK_ONLY:teasel_plugin_core> $<LINK_ONLY:teasel_app>)

if(JUCE_VERSION VERSION_EQUAL 7.0.5)
    include(mend_juce.cmake)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL Linux OR CMAKE_CROSSCOMPILING)
    # Debian's JUCE leaves these out of its sources.
    pkg_check_modules(juce_images REQUIRED IMPORTED_TARGET libjpeg libpng zlib)
    target_link_libraries(teasel_juce PRIVATE PkgConfig::juce_images)
endif()
teasel_plugin_exports(teasel_juce_VST3)

add_custom_target(teasel_vst3)
add_dependencies(teasel_vst3 teasel_juce_All)

# `scripts/run` builds all that is installed but this, so it may not be there.
set(TEASEL_INSTALL_VST3DIR lib/vst3 CACHE STRING "Where the VST3 goes, from the prefix or the root")
get_target_property(bundle teasel_juce_VST3 JUCE_PLUGIN_ARTEFACT_FILE)
install(CODE "if(EXISTS \"$<TARGET_FILE:teasel_juce_VST3>\")")
install(DIRECTORY "$<GENEX_EVAL:${bundle}>" DESTINATION "${TEASEL_INSTALL_VST3DIR}")
install(CODE "endif()")
