# Through the shared library and its public header alone, as an outside program sees it.
add_executable(api_tests api_test.cpp)
target_link_libraries(api_tests PRIVATE vrbea::vrbea GTest::gtest_main)
target_compile_definitions(api_tests PRIVATE EXAMPLE="${PROJECT_SOURCE_DIR}/examples/florentine")
gtest_discover_tests(api_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

add_executable(fit_example ${PROJECT_SOURCE_DIR}/examples/library/fit_example.cpp)
target_link_libraries(fit_example PRIVATE vrbea::vrbea)
add_test(NAME api.example COMMAND fit_example edges.csv nodes.csv
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/florentine)
