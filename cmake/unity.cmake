# Compiles the sources of each folder as one unit. Parsing SystemC, Boost and the standard library anew for every
# small file would take four times as long, for the compiler and for clang-tidy.
function(retinasc_unity_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${RETINASC_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
