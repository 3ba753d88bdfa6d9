# libhdf5 brings curl and TLS with it, which would slow every start. So only this module links it, and the library
# loads the module on first use, from its own folder.
option(RETINASC_HDF5 "Read and write HDF5, if it is installed" ON)
if(RETINASC_HDF5)
  pkg_check_modules(HDF5 QUIET IMPORTED_TARGET hdf5>=1.10.7)
  find_library(HDF5_HL_LIBRARY hdf5_hl HINTS ${HDF5_LIBRARY_DIRS})
endif()
if(NOT RETINASC_HDF5 OR NOT HDF5_FOUND OR NOT HDF5_HL_LIBRARY)
  message(STATUS "Building without HDF5, which needs the package libhdf5-dev")
  return()
endif()

file(GLOB hdf5_sources CONFIGURE_DEPENDS pipeline/hdf5/module/*.cpp)
add_library(retinasc_hdf5 MODULE ${hdf5_sources})
target_include_directories(retinasc_hdf5 PRIVATE .)
target_link_libraries(retinasc_hdf5 PRIVATE retinasc ${HDF5_HL_LIBRARY} PkgConfig::HDF5)
retinasc_warnings(retinasc_hdf5)
retinasc_unity_by_folder(retinasc_hdf5)
add_dependencies(retinasc_program retinasc_hdf5)
