#include <cstdio>

#include <cublas_v2.h>

#include "kernels/blas.hpp"
#include "kernels/gpu/cuda.hpp"

// cuBLAS is column-major, so it sees the transpose of every panel. It works on Kokkos's stream,
// which orders products and kernels without any fence.

namespace vrbea::kernels {
namespace {

void check_cublas(cublasStatus_t status, const char* call) {
  if (status == CUBLAS_STATUS_SUCCESS) return;
  throw std::runtime_error(std::string(call) + " failed: " + cublasGetStatusString(status));
}

class Handle {
 public:
  Handle() {
    cudaStream_t stream = kernel_stream();  // first, as this also selects the device
    check_cublas(cublasCreate(&handle_), "cublasCreate");
    check_cublas(cublasSetStream(handle_, stream), "cublasSetStream");
  }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (cublasDestroy(handle_) != CUBLAS_STATUS_SUCCESS)
      std::fputs("cublasDestroy failed\n", stderr);
  }
  [[nodiscard]] cublasHandle_t get() const { return handle_; }

 private:
  cublasHandle_t handle_ = nullptr;
};

/// Made after Kokkos has started, and so destroyed before it is finalised.
cublasHandle_t handle() {
  static const Handle one;
  return one.get();
}

}  // namespace

template <class Real>
void gemm(const PanelOf<Real>& a, const PanelOf<Real>& b, double keep, const PanelOf<Real>& c) {
  if (c.size() == 0) return;
  const Real alpha = 1;
  const Real beta = keep;
  const auto routine = routine_for<Real>(cublasSgemm, cublasDgemm);
  // C' = B' A'
  check_cublas(routine(handle(), CUBLAS_OP_N, CUBLAS_OP_N, c.columns, c.rows, a.columns, &alpha,
                       b.data, b.stride, a.data, a.stride, &beta, c.data, c.stride),
               "cuBLAS's GEMM");
}

template <class Real>
void syrk(const PanelOf<Real>& a, double keep, const PanelOf<Real>& c) {
  if (c.size() == 0) return;
  const Real alpha = 1;
  const Real beta = keep;
  const auto routine = routine_for<Real>(cublasSsyrk, cublasDsyrk);
  // It holds X = A', so A A' is X' X, and our lower triangle is its upper one.
  check_cublas(routine(handle(), CUBLAS_FILL_MODE_UPPER, CUBLAS_OP_T, c.rows, a.columns, &alpha,
                       a.data, a.stride, &beta, c.data, c.stride),
               "cuBLAS's SYRK");
}

template void gemm(const Panel&, const Panel&, double, const Panel&);
template void gemm(const PanelOf<float>&, const PanelOf<float>&, double, const PanelOf<float>&);
template void syrk(const Panel&, double, const Panel&);
template void syrk(const PanelOf<float>&, double, const PanelOf<float>&);

void set_blas_threads(int /*threads*/) {}

std::string blas_version() {
  return "cuBLAS " + std::to_string(CUBLAS_VER_MAJOR) + "." + std::to_string(CUBLAS_VER_MINOR);
}

int gpu_count() {
  int count = 0;
  check(cudaGetDeviceCount(&count), "this build needs a GPU, but cudaGetDeviceCount");
  return count;
}

double free_gpu_memory() {
  require_runtime();
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  return static_cast<double>(free);
}

}  // namespace vrbea::kernels
