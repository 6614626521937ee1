# What `cmake --install` copies, and the Debian package that CPack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# On a cluster the libraries come from modules. Their folders stay in the installed files, so that
# these run in a job that has not loaded the modules.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set_target_properties(vrbea vrbea_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

install(TARGETS vrbea)
install(TARGETS vrbea_library EXPORT vrbea INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/vrbea TYPE INCLUDE)
install(DIRECTORY examples jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/vrbea USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CITATION.cff TYPE DOC OPTIONAL)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vrbea)
install(EXPORT vrbea NAMESPACE vrbea:: FILE vrbeaConfig.cmake DESTINATION ${config_folder})
write_basic_package_version_file(vrbeaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/vrbeaConfigVersion.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_VENDOR "")
set(CPACK_PACKAGE_CONTACT "The vrbea project" CACHE STRING "The Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION
  "vrbea fits, simulates and checks models of networks, on one
machine or under MPI. The package holds the program and the C++ library.
It needs a processor with AVX2.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS ${CPACK_DEBIAN_PACKAGE_DEPENDS} ${VRBEA_ZIP_PACKAGE})
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
set(CPACK_VRBEA_ARCH "${VRBEA_ARCH}")
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/CheckPackage.cmake)
include(CPack)
