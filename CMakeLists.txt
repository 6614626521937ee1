cmake_minimum_required(VERSION 3.22)
project(vrbea VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Fast estimation of exponential random graph models")

option(VRBEA_TESTS "Build the tests" OFF)
option(VRBEA_BENCHMARKS "Build the benchmarks" OFF)
option(VRBEA_WERROR "Treat compiler warnings as errors" OFF)
option(VRBEA_NCCL "Use NCCL between GPUs, where it is found" ON)
option(VRBEA_REQUIRE_GPU "Refuse a Kokkos without the CUDA back end" OFF)
set(VRBEA_ARCH native CACHE STRING "The -march of the build; empty for the compiler's default")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Compiler)
include(Layers)
include(Sanitizers)

include(UseKokkos)
include(Gpu)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

# Each layer may use only those before it.
foreach(layer src/support kernels mpi src/network src/model src/sample src/estimate src/study
    src/read src/read/plan src/store src/report/layout src/report src/app src/app/save
    src/api src/cli)
  add_subdirectory(${layer})
endforeach()

include(Install)

if(VRBEA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(VRBEA_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
