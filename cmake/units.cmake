# Most of the time that a small file takes to compile goes into the same standard templates as in every other file. So
# sources are compiled in a few large units, and only those in which runs spend their time are optimised in full.

# Replaces the sources in the variable `list` by the unit `name`. With RETINASC_UNITY=folders there is a unit for each
# folder, which makes the first build longer and the build after an edit much shorter.
function(retinasc_join_sources list name)
  set(units "")
  foreach(source IN LISTS ${list})
    set(unit ${name})
    if(RETINASC_UNITY STREQUAL folders)
      cmake_path(GET source PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER ${name}_${folder} unit)
    endif()
    list(APPEND units ${unit})
    string(APPEND text_of_${unit} "#include \"${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit IN LISTS units)
    file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/units/${unit}.cpp CONTENT "${text_of_${unit}}")
  endforeach()
  list(TRANSFORM units REPLACE ".+" ${CMAKE_CURRENT_BINARY_DIR}/units/\\0.cpp)
  set(${list} ${units} PARENT_SCOPE)
endfunction()

# Adds the sources that match `patterns` to `target` as one unit, leaving out those that an earlier unit of the target
# has taken. Patterns are relative to the project, and reach into folders. `optimisation` is a flag such as -O1, which
# replaces that of an optimised build, or `full`.
#
# The unit names its sources by relative paths, so that a compiler cache can serve any copy of the project.
function(retinasc_add_unit target name optimisation)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  get_property(taken TARGET ${target} PROPERTY RETINASC_TAKEN)
  list(REMOVE_ITEM sources ${taken} "")
  set_property(TARGET ${target} APPEND PROPERTY RETINASC_TAKEN ${sources})

  if(RETINASC_UNITY)
    retinasc_join_sources(sources ${name})
  else()
    list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
  endif()
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(NOT optimisation STREQUAL full)
    set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:${optimisation}>)
  endif()
  # GCC would otherwise look for garbage among its templates again and again.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
endfunction()
