# The Debian package, which `cpack` leaves in the build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_INSTALL_CMAKE_PROJECTS
    ${PROJECT_BINARY_DIR} retinasc retinasc_runtime /
    ${PROJECT_BINARY_DIR} retinasc retinasc_development /)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/deb_permissions.cmake)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_PACKAGE_CONTACT retinasc)
set(CPACK_PACKAGE_DESCRIPTION "A C++20 library with its headers and CMake package, and a command-line program.
Stages of phototransduction are wired in YAML or by hand, and solved together.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# dpkg-shlibdeps finds the libraries. The headers need SystemC's, which the CMake package finds through pkg-config.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libsystemc-dev, pkgconf | pkg-config")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, ffmpeg")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, iverilog, make, nextpnr-ice40, verilator, yosys")
file(CONFIGURE OUTPUT package/triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
