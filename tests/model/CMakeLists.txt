vrbea_tests(model vrbea_model)
