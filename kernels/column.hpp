#pragma once

#include <span>

#include "kernels/block.hpp"
#include "kernels/covariate.hpp"

namespace vrbea::kernels {

/// The change statistic C of one coefficient, on one block. It is computed from per-class values
/// each time that it is used, unless it is listed.
class Column {
 public:
  Column(const Block& block, const Covariate& covariate);
  /// A column that reads the packed matrix `cells`, which must outlive it.
  explicit Column(const Buffer& cells);

  /// What a kernel needs of it.
  struct Source {
    Covariate::Kind kind;
    const double* x;  ///< per class, or per cell if it is listed
    const double* y;
  };
  [[nodiscard]] const Source& source() const { return source_; }

 private:
  Buffer x_;
  Buffer y_;
  Source source_;
};

// Each of these takes several columns in one pass over the packed matrices.
using Columns = std::span<const Column* const>;

/// out = the sum of factors[a] C_a
void sum_columns(const Block& block, Columns columns, const double* factors, Buffer& out);
/// out += the sum of factors[a] C_a
void add_columns(const Block& block, Columns columns, const double* factors, Buffer& out);
/// sums[a] = <C_a x y>, or <C_a x> if `y` is null.
void dot_columns(const Block& block, Columns columns, const Buffer& x, const Buffer* y,
                 std::span<double> sums);

}  // namespace vrbea::kernels
