cmake_minimum_required(VERSION 3.25)
project(retinasc VERSION 0.1.0 DESCRIPTION "Retinal signal pipelines as SystemC modules" LANGUAGES CXX)

option(RETINASC_TESTS "Build the tests, testbenches and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(RETINASC_WERROR "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/warnings.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS engine/*.cpp models/*.cpp modules/*.cpp pipeline/*.cpp)
add_library(retinasc SHARED ${library_sources})
add_library(retinasc::retinasc ALIAS retinasc)
target_compile_features(retinasc PUBLIC cxx_std_20)
target_compile_options(retinasc PRIVATE -fno-semantic-interposition -fno-math-errno)
target_compile_definitions(retinasc PRIVATE RETINASC_VERSION="${PROJECT_VERSION}")
target_include_directories(retinasc PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE .)
target_link_libraries(retinasc PUBLIC retinasc_systemc PRIVATE Boost::headers fmt::fmt yaml-cpp)
retinasc_warnings(retinasc)
file(GLOB_RECURSE embedded_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     configs/cells/*.yaml pipeline/*.css pipeline/*.js)
retinasc_embed(retinasc ${embedded_files})

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(retinasc_program ${program_sources})
set_target_properties(retinasc_program PROPERTIES OUTPUT_NAME retinasc)
target_include_directories(retinasc_program PRIVATE .)
target_link_libraries(retinasc_program PRIVATE retinasc CLI11::CLI11)
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)  # CLI11 takes half a minute to optimise.
retinasc_warnings(retinasc_program)

if(RETINASC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
