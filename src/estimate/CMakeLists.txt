vrbea_layer(estimate PUBLIC vrbea_model $<TARGET_NAME_IF_EXISTS:vrbea_sample> vrbea_mpi
  vrbea_kernels Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX)
