#include <cblas.h>

#include "kernels/blas.hpp"

namespace vrbea::kernels {

void gemm(const Panel& a, const Panel& b, double keep, const Panel& c) {
  if (c.size() == 0) return;
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, 1, a.data,
              a.stride, b.data, b.stride, keep, c.data, c.stride);
}

void syrk(const Panel& a, double keep, const Panel& c) {
  if (c.size() == 0) return;
  cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, c.rows, a.columns, 1, a.data, a.stride, keep,
              c.data, c.stride);
}

#ifdef VRBEA_OPENBLAS
void set_blas_threads(int threads) { openblas_set_num_threads(threads); }
std::string blas_version() { return openblas_get_config(); }
#else
void set_blas_threads(int /*threads*/) {}  // other libraries follow their environment variables
std::string blas_version() { return "CBLAS"; }
#endif

int gpu_count() { return 0; }
double free_gpu_memory() { return 0; }

}  // namespace vrbea::kernels
