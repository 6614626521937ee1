# Each .cpp file here is a program: build/benchmarks/NAME.
find_package(benchmark REQUIRED)
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source ${programs})
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE vrbea_io benchmark::benchmark)
endforeach()
