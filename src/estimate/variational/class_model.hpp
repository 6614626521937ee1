#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "estimate/linear_algebra.hpp"
#include "kernels/column.hpp"
#include "kernels/field.hpp"
#include "model/model.hpp"
#include "mpi/matrix/class_matrices.hpp"

namespace vrbea::variational {

using kernels::Buffer;
using kernels::Index;

/// A model laid out on node classes, with this rank's block of every matrix.
class ClassModel {
 public:
  /// `covariates` belong to the dyad-independent ones of `coefficients`, in order.
  ClassModel(const mpi::Communicator& ranks, std::span<const Index> class_sizes,
             std::span<const Coefficient> coefficients,
             std::span<const kernels::Covariate> covariates);
  ClassModel(const mpi::Communicator& ranks, const NodeClasses& classes, const Model& model);
  ClassModel(const ClassModel&) = delete;
  ClassModel& operator=(const ClassModel&) = delete;
  ~ClassModel() = default;

  [[nodiscard]] mpi::ClassMatrices& matrices() { return matrices_; }
  [[nodiscard]] const kernels::Block& block() const { return matrices_.block(); }

  /// The number of coefficients, and the places of each kind among them.
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const std::vector<Index>& dyadic() const { return dyadic_; }
  [[nodiscard]] const std::vector<Index>& dependent() const { return dependent_; }
  [[nodiscard]] const std::vector<Index>& offsets() const { return offsets_; }
  [[nodiscard]] std::optional<Index> two_star() const { return two_star_; }
  [[nodiscard]] std::optional<Index> triangle() const { return triangle_; }

  [[nodiscard]] bool is_offset(Index a) const { return std::ranges::binary_search(offsets_, a); }

  /// Of the dependent statistics; empty functions for those that have no such form.
  [[nodiscard]] const std::vector<PartnerWeight>& partner_weights() const {
    return partner_weights_;
  }
  [[nodiscard]] Index nodes() const { return nodes_; }

  /// The change statistics of the dyadic coefficients.
  [[nodiscard]] kernels::Columns columns() const { return columns_; }

  [[nodiscard]] kernels::Coupling coupling(const Vector& theta, double epsilon) const;

  /// h, the dyad-independent part of theta . s per dyad.
  void linear_part(const Vector& theta, Buffer& h) const;

  /// Writes this block's share of the dyadic statistics at mu into their places.
  void dyadic_moments(const Buffer& mu, Vector& moments) const;

  /// Makes a whole full matrix from a packed one.
  void unpack(const Buffer& packed, Buffer& full);

  /// <C_a weight C_b> over all ranks. `scratch` has room for a packed matrix.
  Matrix gram(kernels::Columns columns, const Buffer& weight, Buffer& scratch);

 private:
  mpi::ClassMatrices matrices_;
  Index nodes_;
  Index size_;
  std::vector<Index> dyadic_;
  std::vector<Index> dependent_;
  std::vector<Index> offsets_;
  std::vector<PartnerWeight> partner_weights_;
  std::optional<Index> two_star_;
  std::optional<Index> triangle_;
  std::vector<kernels::Column> covariates_;
  std::vector<const kernels::Column*> columns_;
  mutable std::vector<double> per_column_;  ///< scratch
};

/// The entries of a vector or matrix, for a sum over the ranks.
template <class Dense>
std::span<double> entries(Dense& values) {
  return {values.data(), static_cast<std::size_t>(values.size())};
}

}  // namespace vrbea::variational
