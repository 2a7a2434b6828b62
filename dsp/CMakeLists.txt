add_library(teasel_dsp STATIC)
teasel_sources(teasel_dsp .)
target_link_libraries(teasel_dsp PUBLIC hwy::hwy PkgConfig::teasel_fftw)
