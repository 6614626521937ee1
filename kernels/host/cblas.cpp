#include <cblas.h>

#include "kernels/blas.hpp"

namespace vrbea::kernels {

template <class Real>
void gemm(const PanelOf<Real>& a, const PanelOf<Real>& b, double keep, const PanelOf<Real>& c) {
  if (c.size() == 0) return;
  routine_for<Real>(cblas_sgemm, cblas_dgemm)(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows,
                                              c.columns, a.columns, 1, a.data, a.stride, b.data,
                                              b.stride, keep, c.data, c.stride);
}

template <class Real>
void syrk(const PanelOf<Real>& a, double keep, const PanelOf<Real>& c) {
  if (c.size() == 0) return;
  routine_for<Real>(cblas_ssyrk, cblas_dsyrk)(CblasRowMajor, CblasLower, CblasNoTrans, c.rows,
                                              a.columns, 1, a.data, a.stride, keep, c.data,
                                              c.stride);
}

template void gemm(const Panel&, const Panel&, double, const Panel&);
template void gemm(const PanelOf<float>&, const PanelOf<float>&, double, const PanelOf<float>&);
template void syrk(const Panel&, double, const Panel&);
template void syrk(const PanelOf<float>&, double, const PanelOf<float>&);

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
