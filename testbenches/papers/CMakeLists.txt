# One program holds every testbench, and is compiled as one unit.
file(GLOB results CONFIGURE_DEPENDS results/*.cpp)
add_executable(papers comparison.cpp gallery.cpp main.cpp sheet.cpp testbenches.cpp traces.cpp ${results})
set_target_properties(papers PROPERTIES UNITY_BUILD ${RETINASC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(papers PRIVATE . ${PROJECT_SOURCE_DIR})
target_compile_definitions(papers PRIVATE RETINASC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(papers PRIVATE -Og)  # Fast enough for the statistics, and quick to compile.
target_link_libraries(papers PRIVATE retinasc fmt::fmt)
retinasc_warnings(papers)

# A file in results/ that is missing from the list in testbenches.cpp fails its test.
foreach(file IN LISTS results)
  cmake_path(GET file STEM name)
  add_test(NAME testbench.papers.${name} COMMAND papers ${name})
  set_tests_properties(testbench.papers.${name} PROPERTIES FAIL_REGULAR_EXPRESSION "Warning:"
                                                           SKIP_REGULAR_EXPRESSION "Skipped:")
endforeach()

add_test(NAME testbench.papers.gallery COMMAND papers --gallery gallery)
add_test(NAME testbench.papers.manual_is_current COMMAND diff -u ${PROJECT_SOURCE_DIR}/docs/papers.md gallery/papers.md)
set_tests_properties(testbench.papers.gallery PROPERTIES FIXTURES_SETUP gallery)
set_tests_properties(testbench.papers.manual_is_current PROPERTIES FIXTURES_REQUIRED gallery)
