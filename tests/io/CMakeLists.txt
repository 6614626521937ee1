vrbea_tests(io vrbea_cli)
