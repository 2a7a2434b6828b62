# A sanitized build is not one to ship, and other projects cannot link it.
if(TEASEL_SANITIZE)
    return()
endif()

function(teasel_package_test name script)
    add_test(NAME package_${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}"
        "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}" ${ARGN})
    set_tests_properties(package_${name} PROPERTIES
        SKIP_RETURN_CODE 77 ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=Ninja")
endfunction()

teasel_package_test(installed installed)
teasel_package_test(deb deb)
teasel_package_test(fetched fetched)
teasel_package_test(fetched_and_built fetched --build)
set_tests_properties(package_fetched_and_built PROPERTIES LABELS slow)
# Both write the build's list of installed files.
set_tests_properties(package_installed package_deb PROPERTIES RESOURCE_LOCK install)
