vrbea_tests(study vrbea_io)
