find_package(Kokkos REQUIRED)
if(Kokkos_INCLUDE_DIRS)  # Debian's Kokkos, a part of Trilinos, has a wrong path in its target
  set_target_properties(Kokkos::kokkos PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${Kokkos_INCLUDE_DIRS}")
endif()
include(Blas)

vrbea_layer(kernels PUBLIC vrbea_support PRIVATE Kokkos::kokkos vrbea_blas)

# These let the compiler vectorise sums, comparisons, exp and log. Unlike -ffast-math they keep
# infinities and NaN, by which the solvers notice a failed step.
target_compile_options(vrbea_kernels PRIVATE -O3 -fopenmp-simd -fno-math-errno -fno-trapping-math
  -fassociative-math -fno-signed-zeros)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_compile_options(vrbea_kernels PRIVATE -mprefer-vector-width=512)
endif()
