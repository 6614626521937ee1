vrbea_tests(sample vrbea_sample)
