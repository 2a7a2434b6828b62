pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(devices REQUIRED IMPORTED_TARGET portaudio-2.0 rtmidi jack alsa)

add_library(teasel_io STATIC)
teasel_sources(teasel_io .)
target_link_libraries(teasel_io PUBLIC teasel_engine PkgConfig::sndfile PkgConfig::devices)
