find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(tomlplusplus REQUIRED)
include(Hdf5)

vrbea_layer(io
  PUBLIC $<TARGET_NAME_IF_EXISTS:vrbea_read> $<TARGET_NAME_IF_EXISTS:vrbea_study> vrbea_estimate
  PRIVATE vrbea_hdf5 ZLIB::ZLIB nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
set_source_files_properties(versions.cpp PROPERTIES COMPILE_DEFINITIONS
  "VRBEA_VERSION=\"${PROJECT_VERSION}\";VRBEA_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")
# These handle a few pages of text, and take far longer to optimise than they ever run.
set_source_files_properties(json.cpp plan_reader.cpp fit_html.cpp gof_report.cpp study_html.cpp
  study_plots.cpp study_text.cpp PROPERTIES COMPILE_OPTIONS -O0)
if(CMAKE_CXX_COMPILER MATCHES "nvcc_wrapper$")  # nvcc mistranslates toml++ 3.3
  set_property(SOURCE plan_reader.cpp APPEND PROPERTY COMPILE_OPTIONS --host-only)
endif()
