vrbea_tests(support vrbea_support)
