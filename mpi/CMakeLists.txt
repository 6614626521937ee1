set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
vrbea_layer(mpi PUBLIC vrbea_kernels PRIVATE MPI::MPI_CXX)
add_subdirectory(gpu)
