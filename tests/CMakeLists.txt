find_package(doctest CONFIG REQUIRED)

add_library(teasel_test_support OBJECT)
teasel_sources(teasel_test_support support)
target_link_libraries(teasel_test_support PUBLIC doctest::doctest teasel_dsp)

# One test program for each source folder.
function(teasel_tests folder)
    add_executable(${folder}_tests)
    teasel_sources(${folder}_tests ${folder})
    target_link_libraries(${folder}_tests PRIVATE teasel_test_support ${ARGN})
    add_test(NAME ${folder} COMMAND ${folder}_tests)
endfunction()

teasel_tests(dsp teasel_dsp)
