find_package(ZLIB REQUIRED)
vrbea_tests(read vrbea_read ZLIB::ZLIB)
