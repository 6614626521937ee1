#pragma once

#include <stdexcept>
#include <string>

#include <cuda_runtime_api.h>

#include "kernels/runtime.hpp"

namespace vrbea::kernels {

inline void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  throw std::runtime_error(std::string(call) + " failed: " + cudaGetErrorString(status));
}

/// The stream on which Kokkos runs the kernels.
inline cudaStream_t kernel_stream() { return static_cast<cudaStream_t>(native_stream()); }

}  // namespace vrbea::kernels
