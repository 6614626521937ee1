# CPack reads this before it packs.
if(CPACK_GENERATOR STREQUAL "DEB" AND CPACK_VRBEA_ARCH STREQUAL "native")
  message(FATAL_ERROR "This build is tuned for this machine, and its package could crash on "
    "others. Configure with `cmake --preset package`, or with -DVRBEA_ARCH=x86-64-v3.")
endif()
