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
option(RETINASC_UNITY "Compile each folder as one unit" ON)
option(RETINASC_WERROR "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/unity.cmake)
include(cmake/warnings.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     engine/*.cpp models/*.cpp modules/*.cpp pipeline/*.cpp studies/*.cpp hardware/*.cpp)
list(FILTER library_sources EXCLUDE REGEX /pipeline/hdf5/module/)
add_library(retinasc SHARED ${library_sources})
add_library(retinasc::retinasc ALIAS retinasc)
set_target_properties(retinasc PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_compile_features(retinasc PUBLIC cxx_std_20)
target_compile_options(retinasc PRIVATE -fno-semantic-interposition -fno-math-errno)
target_compile_options(retinasc PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)  # SystemC's warnings name the file.
target_compile_definitions(retinasc PUBLIC SC_CPLUSPLUS=${RETINASC_SC_CPLUSPLUS})
target_compile_definitions(retinasc PRIVATE RETINASC_VERSION="${PROJECT_VERSION}")
target_include_directories(retinasc PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE .)
target_include_directories(retinasc SYSTEM PRIVATE ${RETINASC_RANDOM123_INCLUDE_DIR})
target_link_libraries(retinasc PUBLIC $<BUILD_INTERFACE:${retinasc_systemc}>)  # The installed package finds it anew.
target_link_libraries(retinasc PRIVATE
  Boost::headers fmt::fmt OpenMP::OpenMP_CXX yaml-cpp PkgConfig::RETINASC_CMINPACK ${CMAKE_DL_LIBS})
# Without this, a program's own, perhaps unoptimised, copies of the standard templates would replace the library's.
target_link_options(retinasc PRIVATE LINKER:-Bsymbolic-functions)
retinasc_warnings(retinasc)
retinasc_unity_by_folder(retinasc)
file(GLOB_RECURSE embedded_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     configs/cells/*.yaml engine/mosaic/tile_loop.hpp engine/mosaic/kernel_prelude.inc pipeline/*.css pipeline/*.js)
retinasc_embed(retinasc ${embedded_files})

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(retinasc_program ${program_sources})
add_executable(retinasc::program ALIAS retinasc_program)
set_target_properties(retinasc_program PROPERTIES OUTPUT_NAME retinasc EXPORT_NAME program)
target_include_directories(retinasc_program PRIVATE .)
target_link_libraries(retinasc_program PRIVATE retinasc CLI11::CLI11)
target_compile_options(retinasc_program PRIVATE -O0)  # It has no hot code, and CLI11 is slow to optimise.
retinasc_unity_by_folder(retinasc_program)
retinasc_warnings(retinasc_program)

include(cmake/hdf5.cmake)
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
