vrbea_tests(estimate vrbea_estimate)
