# Each NAME_fuzz.cpp is a libFuzzer target, which scripts/fuzz builds and runs. In any other build
# it is a test that replays the inputs in corpus/NAME: the seeds, and whatever once found a fault.
function(vrbea_fuzzer name)
  add_executable(${name}_fuzz ${name}_fuzz.cpp)
  target_link_libraries(${name}_fuzz PRIVATE ${ARGN})
  if(VRBEA_FUZZ)
    target_link_options(${name}_fuzz PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${name}_fuzz PRIVATE vrbea_replay)
    add_test(NAME fuzz.${name} COMMAND ${name}_fuzz ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  endif()
endfunction()

add_library(vrbea_replay OBJECT replay.cpp)
vrbea_fuzzer(network vrbea_read)
vrbea_fuzzer(formula vrbea_model)
