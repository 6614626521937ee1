# The target vrbea_blas: OpenBLAS, or the CBLAS that BLA_VENDOR names.
if(NOT DEFINED BLA_VENDOR)
  set(BLA_VENDOR OpenBLAS)
endif()
find_package(BLAS REQUIRED)
find_path(CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas REQUIRED)

add_library(vrbea_blas INTERFACE)
target_link_libraries(vrbea_blas INTERFACE BLAS::BLAS)
target_include_directories(vrbea_blas SYSTEM INTERFACE ${CBLAS_INCLUDE_DIR})
if(BLA_VENDOR STREQUAL OpenBLAS)
  target_compile_definitions(vrbea_blas INTERFACE VRBEA_OPENBLAS)
endif()
