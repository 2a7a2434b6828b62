find_package(hwy CONFIG REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3)

add_library(teasel_dsp STATIC)
teasel_sources(teasel_dsp .)
target_link_libraries(teasel_dsp PUBLIC hwy::hwy PkgConfig::fftw)
