# Language level, optimisation and warnings for every target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# Most of a file's time in the compiler and in clang-tidy goes to library headers. So each target is
# compiled as one unit, and names in unnamed namespaces must be unique within a layer.
option(CMAKE_UNITY_BUILD "Compile each target as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# -O3 doubles the time that Eigen takes to compile; the layers with hot loops ask for it themselves.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers)
if(VRBEA_WERROR)
  add_compile_options(-Werror)
endif()
if(VRBEA_ARCH)
  add_compile_options(-march=${VRBEA_ARCH})
endif()

# Eigen sees only matrices as large as the number of coefficients. Without its own vector code
# and threads it compiles much faster, and its results do not depend on the thread count.
add_compile_definitions(EIGEN_DONT_VECTORIZE EIGEN_DONT_PARALLELIZE)
