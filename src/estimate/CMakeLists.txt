vrbea_layer(estimate PUBLIC vrbea_sample vrbea_mpi
  vrbea_kernels Eigen3::Eigen)
