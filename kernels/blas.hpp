#pragma once

#include <cstdint>
#include <string>

// Matrix products where Kokkos keeps its data: CBLAS on the host, cuBLAS on a GPU.

namespace vrbea::kernels {

/// A rectangle of a row-major matrix in device memory.
struct Panel {
  double* data = nullptr;
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t stride = 0;

  [[nodiscard]] Panel part(std::int64_t row, std::int64_t column, std::int64_t row_count,
                           std::int64_t column_count) const {
    return {data + row * stride + column, row_count, column_count, stride};
  }
  [[nodiscard]] std::int64_t size() const { return rows * columns; }
};

/// C = A B + keep C.
void gemm(const Panel& a, const Panel& b, double keep, const Panel& c);

/// C = A A' + keep C, in the lower triangle of C alone.
void syrk(const Panel& a, double keep, const Panel& c);

void set_blas_threads(int threads);
std::string blas_version();

/// The GPUs that this process can see; 0 in a build for the host.
int gpu_count();

/// The bytes that are free on the GPU in use.
double free_gpu_memory();

}  // namespace vrbea::kernels
