cmake_minimum_required(VERSION 3.25)
project(retinasc VERSION 0.1.0 DESCRIPTION "Retinal signal pipelines as SystemC modules" LANGUAGES CXX)

# pip builds through scikit-build-core, which sets SKBUILD.
set(built_by_pip OFF)
set(built_alone ${PROJECT_IS_TOP_LEVEL})
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  set(built_by_pip ON)
  set(built_alone OFF)
endif()

option(RETINASC_TESTS "Build the tests and testbenches" ${built_alone})
option(RETINASC_INSTALL "Install the library, its headers and the program" ${built_alone})
option(RETINASC_PYTHON_PACKAGE "Build the Python package" ${built_by_pip})
set(RETINASC_UNITY ON CACHE STRING "Compile the sources in a few large units (ON), by folders (folders) or singly (OFF)")
option(RETINASC_WERROR "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

if(built_alone)
  include(cmake/compiler_cache.cmake)
endif()
include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/units.cmake)
include(cmake/warnings.cmake)

add_library(retinasc SHARED)
include(cmake/library_units.cmake)
add_library(retinasc::retinasc ALIAS retinasc)
set_target_properties(retinasc PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_compile_features(retinasc PUBLIC cxx_std_20)
target_compile_options(retinasc PRIVATE -fno-math-errno)
# The test of layers reads the line tables. In DWARF 5, binutils 2.40 names the wrong file for some lines of a unit.
target_compile_options(retinasc PRIVATE "$<$<CONFIG:Release>:-gdwarf-4;-g1>")
target_compile_options(retinasc PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)  # SystemC's warnings name the file.
target_compile_definitions(retinasc PUBLIC SC_CPLUSPLUS=${RETINASC_SC_CPLUSPLUS})
target_compile_definitions(retinasc PRIVATE RETINASC_VERSION="${PROJECT_VERSION}")
target_include_directories(retinasc PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(retinasc SYSTEM PRIVATE ${RETINASC_RANDOM123_INCLUDE_DIR})
target_link_libraries(retinasc PUBLIC $<BUILD_INTERFACE:${retinasc_systemc}>)  # The installed package finds it anew.
target_link_libraries(retinasc PRIVATE
  Boost::headers fmt::fmt OpenMP::OpenMP_CXX ${retinasc_yaml_cpp} PkgConfig::RETINASC_CMINPACK ${CMAKE_DL_LIBS})
# Without this, a program's own, perhaps unoptimised, copies of the standard templates would replace the library's.
target_link_options(retinasc PRIVATE LINKER:-Bsymbolic-functions)
target_link_libraries(retinasc PRIVATE Eigen3::Eigen)
retinasc_warnings(retinasc)
file(GLOB_RECURSE embedded_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     configs/cells/*.yaml figures/*.css figures/*.js
     engine/numerics/step_control.hpp engine/spatial/row_loops.hpp engine/mosaic/tile_loop.hpp engine/*.inc)
retinasc_embed(retinasc ${embedded_files})

add_executable(retinasc_program)
retinasc_add_unit(retinasc_program cli -O0 cli/*.cpp)
add_executable(retinasc::program ALIAS retinasc_program)
set_target_properties(retinasc_program PROPERTIES OUTPUT_NAME retinasc EXPORT_NAME program)
target_link_libraries(retinasc_program PRIVATE retinasc CLI11::CLI11)
retinasc_warnings(retinasc_program)
foreach(target retinasc retinasc_program)
  target_link_options(${target} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/private_templates.map)
endforeach()

include(cmake/optional_modules.cmake)
if(RETINASC_INSTALL)
  include(cmake/install.cmake)
endif()
if(NOT PROJECT_IS_TOP_LEVEL)
  include(cmake/subproject.cmake)
elseif(RETINASC_INSTALL)
  include(cmake/deb.cmake)
endif()

if(RETINASC_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(testbenches)
elseif(built_alone)
  add_subdirectory(testbenches EXCLUDE_FROM_ALL)  # for scripts/gallery
endif()
if(RETINASC_PYTHON_PACKAGE OR RETINASC_TESTS)
  add_subdirectory(python)
endif()
