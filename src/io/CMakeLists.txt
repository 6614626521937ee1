find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
include(Hdf5)

vrbea_layer(io
  PUBLIC $<TARGET_NAME_IF_EXISTS:vrbea_read> $<TARGET_NAME_IF_EXISTS:vrbea_study> vrbea_estimate
  PRIVATE vrbea_hdf5 ZLIB::ZLIB nlohmann_json::nlohmann_json)
set_source_files_properties(versions.cpp PROPERTIES COMPILE_DEFINITIONS
  "VRBEA_VERSION=\"${PROJECT_VERSION}\";VRBEA_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")
# It prints a few lines, and the library is slow to optimise.
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O0)
