#pragma once

#include "kernels/block.hpp"
#include "kernels/covariate.hpp"

namespace vrbea::kernels {

/// The change statistic C of one coefficient, on one block. It is computed from per-class values
/// each time that it is used, unless it is listed.
class Column {
 public:
  Column(const Block& block, const Covariate& covariate);
  /// A column that reads the packed matrix `cells`, which must outlive it.
  Column(const Block& block, const Buffer& cells);

  /// out = factor C
  void assign(double factor, Buffer& out) const;
  /// out += factor C
  void add(double factor, Buffer& out) const;
  /// <C x> and <C x y>
  [[nodiscard]] double dot(const Buffer& x) const;
  [[nodiscard]] double dot(const Buffer& x, const Buffer& y) const;

 private:
  /// Calls `use` with a function object that gives C at a Cell.
  template <class Use>
  double with_values(const Use& use) const;

  const Block* block_;
  Covariate::Kind kind_;
  Buffer x_;
  Buffer y_;
  Buffer listed_;
  const double* cells_ = nullptr;
};

}  // namespace vrbea::kernels
