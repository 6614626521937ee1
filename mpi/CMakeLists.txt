vrbea_layer(mpi PUBLIC vrbea_kernels PRIVATE MPI::MPI_CXX)
add_subdirectory(gpu)
