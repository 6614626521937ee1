# The target vrbea_hdf5: HDF5's C library.
#
# Debian's shared HDF5 loads curl and some 30 more libraries, for a cloud driver that the program
# never calls, and that takes longer than a small fit. From the static library the linker takes
# only what is called. It is used where a trial shows that it links.
option(VRBEA_STATIC_HDF5 "Link HDF5 statically where that works, for a quicker start" ON)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)

add_library(vrbea_hdf5 INTERFACE)
target_include_directories(vrbea_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})

set(hdf5_libraries ${HDF5_C_LIBRARIES})
list(TRANSFORM hdf5_libraries REPLACE "(libhdf5[a-z_]*)\\.so$" "\\1.a" OUTPUT_VARIABLE hdf5_static)
if(VRBEA_STATIC_HDF5)
  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_INCLUDES ${HDF5_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${hdf5_static})
  check_c_source_compiles("#include <hdf5.h>
    int main(void) { return H5Fcreate(\"\", 0, 0, 0) < 0; }" VRBEA_STATIC_HDF5_LINKS)
  unset(CMAKE_REQUIRED_INCLUDES)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(VRBEA_STATIC_HDF5_LINKS)
    set(hdf5_libraries ${hdf5_static})
  endif()
endif()
target_link_libraries(vrbea_hdf5 INTERFACE ${hdf5_libraries})
