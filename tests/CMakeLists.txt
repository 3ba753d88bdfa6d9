find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(retinasc_tests ${test_sources})
target_include_directories(retinasc_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(retinasc_tests PRIVATE RETINASC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(retinasc_tests PRIVATE -O0)  # The time goes into compiling tests, not into running them.
target_link_libraries(retinasc_tests PRIVATE retinasc GTest::gmock fmt::fmt)
retinasc_warnings(retinasc_tests)
gtest_discover_tests(retinasc_tests DISCOVERY_MODE PRE_TEST)
