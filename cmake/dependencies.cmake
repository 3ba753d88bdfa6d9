find_package(Boost 1.74 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_path(Random123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_package(yaml-cpp 0.7 REQUIRED)

# Debian's SystemC has a pkg-config file and no CMake package.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET GLOBAL systemc>=2.3.4)
pkg_check_modules(CMinpack REQUIRED IMPORTED_TARGET cminpack)

# SystemC refuses to link with code that names another C++ standard than the one it was built with.
set(RETINASC_SC_CPLUSPLUS 201703L CACHE STRING "The value of __cplusplus with which SystemC was built")
add_library(retinasc_systemc INTERFACE)
target_link_libraries(retinasc_systemc INTERFACE PkgConfig::SystemC)
target_compile_definitions(retinasc_systemc INTERFACE SC_CPLUSPLUS=${RETINASC_SC_CPLUSPLUS})
