vrbea_layer(sample PUBLIC vrbea_model)
target_compile_options(vrbea_sample PRIVATE -O3 -fno-math-errno)
