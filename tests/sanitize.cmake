# What the `sanitize` preset adds to the tests.

add_executable(retinasc_fuzzer EXCLUDE_FROM_ALL fuzz/libfuzzer_entry.cpp fuzz/targets.cpp)
target_include_directories(retinasc_fuzzer PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(retinasc_fuzzer PRIVATE retinasc GTest::gmock)
target_link_options(retinasc_fuzzer PRIVATE -fsanitize=fuzzer)
retinasc_warnings(retinasc_fuzzer)

# SystemC 2.3.4 tells ASan of the switch to an SC_THREAD's stack, but can leave it with that stack's bounds afterwards.
# Every later exception then causes false reports, so SystemC is not shown the functions for it. An exception inside a
# thread still spoils that thread's stack for the next: run such tests one to a process, as ctest does.
set(hidden ${CMAKE_CURRENT_BINARY_DIR}/hidden_symbols.map)
file(CONFIGURE OUTPUT ${hidden} CONTENT "{ local: __sanitizer_start_switch_fiber; __sanitizer_finish_switch_fiber; };\n")
target_link_options(retinasc_tests PRIVATE LINKER:--version-script=${hidden})

# Python is not built with ASan, so the tests of the package preload it, and the C++ library, whose `throw` it wraps.
# They look for no leaks, as Python frees little at exit. The program has its own ASan, and cannot take a second.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
                OUTPUT_VARIABLE asan_library OUTPUT_STRIP_TRAILING_WHITESPACE)
set(launcher ${CMAKE_CURRENT_BINARY_DIR}/retinasc_without_preload)
file(GENERATE OUTPUT ${launcher}
     CONTENT "#!/bin/sh\nunset LD_PRELOAD\nexec '$<TARGET_FILE:retinasc_program>' \"$@\"\n"
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
set(package_tests ${python_tests})
list(FILTER package_tests INCLUDE REGEX ^python/)
set_property(TEST ${package_tests} PROPERTY ENVIRONMENT_MODIFICATION
  LD_PRELOAD=set:${asan_library}:libstdc++.so.6 ASAN_OPTIONS=string_append::detect_leaks=0 RETINASC=set:${launcher})
