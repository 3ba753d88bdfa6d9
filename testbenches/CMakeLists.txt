# A testbench with its own sc_main. It runs once in each timing, and passes if it returns 0 with no SystemC warning.
function(retinasc_testbench name)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE retinasc::retinasc)
  target_compile_options(${name} PRIVATE -O0)
  retinasc_warnings(${name})
  foreach(timing clocked event)
    add_test(NAME testbench.${name}.${timing} COMMAND ${name} ${timing})
    set_tests_properties(testbench.${name}.${timing} PROPERTIES FAIL_REGULAR_EXPRESSION "Warning:")
  endforeach()
endfunction()

retinasc_testbench(hand_wired)
retinasc_testbench(foreign_module)
retinasc_testbench(tlm_peripheral)
target_compile_definitions(tlm_peripheral PRIVATE RETINASC_TLM_MANUAL="${PROJECT_SOURCE_DIR}/docs/tlm.md")

add_subdirectory(papers)
