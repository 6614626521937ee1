#include "kernels/runtime.hpp"

#include <cstdlib>

#include <Kokkos_Core.hpp>

#include "kernels/blas.hpp"

namespace vrbea::kernels {
namespace {

void start_kokkos(int threads, int rank_in_node) {
  if (Kokkos::is_initialized()) return;
#if KOKKOS_VERSION >= 30700
  Kokkos::InitializationSettings settings;
  settings.set_num_threads(threads).set_disable_warnings(true);
  if (gpu_count() > 0) settings.set_device_id(rank_in_node % gpu_count());
#else
  Kokkos::InitArguments settings;
  settings.num_threads = threads;
  settings.disable_warnings = true;
  if (gpu_count() > 0) settings.device_id = rank_in_node % gpu_count();
#endif
  Kokkos::initialize(settings);
  std::atexit([] { Kokkos::finalize(); });
}

}  // namespace

void start_runtime(int threads, int rank_in_node) {
  start_kokkos(threads, rank_in_node);
  set_blas_threads(threads);
}

void require_runtime() {
  if (!Kokkos::is_initialized()) start_runtime(1);
}

void* native_stream() {
  require_runtime();
#ifdef KOKKOS_ENABLE_CUDA
  return Kokkos::Cuda().cuda_stream();
#else
  return nullptr;
#endif
}

std::vector<std::pair<std::string, std::string>> back_ends() {
  const std::string version = std::to_string(KOKKOS_VERSION / 10000) + "." +
                              std::to_string(KOKKOS_VERSION / 100 % 100) + "." +
                              std::to_string(KOKKOS_VERSION % 100);
  return {{"kokkos", version + " " + Kokkos::DefaultExecutionSpace::name()},
          {"blas", blas_version()}};
}

}  // namespace vrbea::kernels
