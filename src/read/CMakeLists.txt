find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
include(Zip)
vrbea_layer(read PUBLIC vrbea_network PRIVATE ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv vrbea_zip)
# g++ 12 sees overlapping copies in ordinary uses of std::string.
target_compile_options(vrbea_read PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
