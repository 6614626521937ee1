# These tests drive the built program as a user does. Debian's Python has pytest, NumPy and h5py.
find_program(VRBEA_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME cli.${name} COMMAND ${VRBEA_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(cli.${name} PROPERTIES TIMEOUT 900
    ENVIRONMENT VRBEA=${PROJECT_BINARY_DIR}/vrbea)
endforeach()
