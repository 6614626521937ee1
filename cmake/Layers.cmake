# vrbea_layer(NAME [PUBLIC targets...] [PRIVATE targets...])
# Makes the static library vrbea_NAME from every .cpp file under the current folder, but for
# the subfolders that have a CMakeLists.txt of their own.
function(vrbea_layer name)
  cmake_parse_arguments(LAYER "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  file(GLOB other_layers */CMakeLists.txt)
  foreach(layer ${other_layers})
    cmake_path(GET layer PARENT_PATH layer)
    file(GLOB_RECURSE theirs ${layer}/*.cpp)
    list(REMOVE_ITEM sources ${theirs})
  endforeach()
  add_library(vrbea_${name} STATIC ${sources})
  target_include_directories(vrbea_${name} PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(vrbea_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()

# vrbea_tests(NAME targets...)
# Makes the GoogleTest program NAME_tests from the *_test.cpp files of the current folder.
function(vrbea_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE vrbea_test_helpers ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600)
endfunction()
