# The target vrbea_zip: libzip, which is loaded when a workbook is read. It brings OpenSSL with it,
# and linking it would add a fifth to the time of a small fit.
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ZIP_LIBRARY} OUTPUT_VARIABLE zip_headers ERROR_QUIET)
if(NOT zip_headers MATCHES "SONAME +(libzip\\.so\\.([0-9]+))")
  message(FATAL_ERROR "${ZIP_LIBRARY} is not a shared library. Name one with ZIP_LIBRARY.")
endif()
set(VRBEA_ZIP_PACKAGE libzip${CMAKE_MATCH_2} CACHE INTERNAL "dpkg-shlibdeps cannot see it")
cmake_path(GET ZIP_LIBRARY PARENT_PATH zip_folder)

add_library(vrbea_zip INTERFACE)
target_include_directories(vrbea_zip SYSTEM INTERFACE ${ZIP_INCLUDE_DIR})
target_compile_definitions(vrbea_zip INTERFACE
  VRBEA_ZIP_SONAME="${CMAKE_MATCH_1}" VRBEA_ZIP_FOLDER="${zip_folder}")
target_link_libraries(vrbea_zip INTERFACE ${CMAKE_DL_LIBS})
