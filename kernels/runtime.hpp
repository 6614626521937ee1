#pragma once

#include <string>
#include <utility>
#include <vector>

namespace vrbea::kernels {

/// Starts Kokkos, which then runs until the process ends, and gives it and the BLAS `threads`
/// threads. The process takes GPU number `rank_in_node` modulo the GPUs that it can see.
/// Later calls change only the BLAS threads. Without a call, the first kernel starts on one thread.
void start_runtime(int threads, int rank_in_node = 0);

/// Starts the runtime on one thread, unless it runs already.
void require_runtime();

/// The CUDA stream on which the kernels run; null in a build for the host.
void* native_stream();

/// The back ends of this build, as names and versions: Kokkos's execution space and the BLAS.
std::vector<std::pair<std::string, std::string>> back_ends();

}  // namespace vrbea::kernels
