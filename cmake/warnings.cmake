function(retinasc_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>  # It mistakes the files of a unity build for headers.
    $<$<BOOL:${RETINASC_WERROR}>:-Werror>)
endfunction()
