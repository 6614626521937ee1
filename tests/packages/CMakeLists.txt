find_program(VRBEA_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME cli.tutorial COMMAND ${VRBEA_PYTHON} -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py::test_sh)
set_tests_properties(cli.tutorial PROPERTIES TIMEOUT 900
  ENVIRONMENT VRBEA=${PROJECT_BINARY_DIR}/vrbea)

option(VRBEA_PACKAGE_TESTS "Check the R and Python packages, which needs R and PyPI" OFF)
if(VRBEA_PACKAGE_TESTS)
  foreach(language r python)
    add_test(NAME packages.${language} COMMAND ${PROJECT_SOURCE_DIR}/scripts/check-packages ${language})
    # They are long and take one core, so they start first and the short tests fill in beside them.
    set_tests_properties(packages.${language} PROPERTIES TIMEOUT 900 COST 100
      ENVIRONMENT VRBEA=${PROJECT_BINARY_DIR}/vrbea)
  endforeach()
endif()
