# Each .cpp file here is a program: build/benchmarks/NAME.
find_package(benchmark REQUIRED)
find_library(SCALAPACK_LIBRARY NAMES scalapack-openmpi scalapack)

function(vrbea_benchmark name)
  add_executable(bench_${name} ${name}.cpp)
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE ${ARGN})
endfunction()

vrbea_benchmark(inner_step vrbea_estimate benchmark::benchmark)
vrbea_benchmark(sampler vrbea_sample benchmark::benchmark)
vrbea_benchmark(trust_calibration vrbea_estimate)
vrbea_benchmark(gemm_rate vrbea_kernels)
vrbea_benchmark(empty_mpi MPI::MPI_CXX)
if(SCALAPACK_LIBRARY AND NOT VRBEA_GPU)
  vrbea_benchmark(products vrbea_mpi ${SCALAPACK_LIBRARY} MPI::MPI_CXX)
endif()
