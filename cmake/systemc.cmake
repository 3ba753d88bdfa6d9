# Finds SystemC, both for our build and for the installed package. It sets `target_variable` to the target to link, or
# to nothing and `problem_variable` to the reason. `wanted` is in pkg-config's terms, such as systemc>=2.3.4.
#
# A program must have one SystemC kernel, so a target that the enclosing project already has comes first.
function(retinasc_find_systemc wanted target_variable problem_variable)
  set(${target_variable} "" PARENT_SCOPE)

  if(TARGET SystemC::systemc)
    get_target_property(type SystemC::systemc TYPE)
    if(type STREQUAL STATIC_LIBRARY)
      set(${problem_variable} "retinasc needs SystemC as a shared library, but SystemC::systemc is static" PARENT_SCOPE)
    else()
      set(${target_variable} SystemC::systemc PARENT_SCOPE)
    endif()
    return()
  endif()

  # Debian's SystemC has a pkg-config file and no CMake package.
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(RETINASC_SYSTEMC QUIET IMPORTED_TARGET ${wanted})
  endif()
  if(PKG_CONFIG_FOUND AND RETINASC_SYSTEMC_FOUND)
    set(${target_variable} PkgConfig::RETINASC_SYSTEMC PARENT_SCOPE)
  else()
    string(CONCAT problem "pkg-config did not find ${wanted}; install the packages libsystemc-dev and pkgconf, "
                          "or add the folder of systemc.pc to PKG_CONFIG_PATH")
    set(${problem_variable} "${problem}" PARENT_SCOPE)
  endif()
endfunction()
