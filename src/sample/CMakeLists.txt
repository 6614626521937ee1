vrbea_layer(sample PUBLIC vrbea_model vrbea_mpi)
target_compile_options(vrbea_sample PRIVATE ${VRBEA_HOT_LOOPS} -fno-math-errno)
set_source_files_properties(chain.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # as for kernels
