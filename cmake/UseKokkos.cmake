find_package(Kokkos REQUIRED)
if(Kokkos_INCLUDE_DIRS)  # Debian's Kokkos, a part of Trilinos, has a wrong path in its target
  set_target_properties(Kokkos::kokkos PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${Kokkos_INCLUDE_DIRS}")
endif()
