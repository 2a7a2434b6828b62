# What a program that uses the library must link. The installed package reads this file too, so the
# pkg-config prefixes are ones that no other project will have taken.
find_package(Threads REQUIRED)
find_package(hwy CONFIG REQUIRED)
pkg_check_modules(teasel_fftw REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(teasel_ebur128 REQUIRED IMPORTED_TARGET libebur128)
