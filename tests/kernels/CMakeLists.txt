vrbea_tests(kernels vrbea_kernels)
