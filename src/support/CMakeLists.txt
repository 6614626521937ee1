vrbea_layer(support PUBLIC fmt::fmt)
target_include_directories(vrbea_support SYSTEM PUBLIC ${RANDOM123_INCLUDE_DIR})
