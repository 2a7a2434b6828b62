# A sanitized build is not one to ship, and other projects cannot link it.
if(TEASEL_SANITIZE)
    return()
endif()

foreach(check installed fetched deb)
    add_test(NAME package_${check}
        COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${check}" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
    set_tests_properties(package_${check} PROPERTIES
        SKIP_RETURN_CODE 77 ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=Ninja")
endforeach()
# Both write the build's list of installed files.
set_tests_properties(package_installed package_deb PROPERTIES RESOURCE_LOCK install)
