vrbea_layer(support PUBLIC fmt::fmt PRIVATE OpenMP::OpenMP_CXX)
target_include_directories(vrbea_support SYSTEM PUBLIC ${RANDOM123_INCLUDE_DIR})
