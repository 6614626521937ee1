#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>

// Small dense algebra on the coefficients. Eigen's decompositions are slow to compile, so they
// are instantiated once, behind these functions.

namespace vrbea {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

inline Vector to_vector(std::span<const double> values) {
  return Eigen::Map<const Vector>(values.data(), std::ssize(values));
}

/// The entries of a vector, or of a symmetric matrix row after row.
template <class Dense>
std::vector<double> to_list(const Dense& values) {
  return {values.data(), values.data() + values.size()};
}

struct Spectrum {
  Vector values;   ///< rising
  Matrix vectors;  ///< one per column
};

/// The eigenvalues and orthonormal eigenvectors of a symmetric matrix.
Spectrum spectrum(const Matrix& symmetric);

/// B (B' H B)^-1 B', which inverts the symmetric H within the span of B's columns. It does not
/// depend on the units of the coefficients, and stays finite where H is singular.
Matrix inverse_within(const Matrix& symmetric, const Matrix& basis);

/// Columns W that span the same directions as B, with W' H W = I. Where H is not positive
/// definite, the absolute values of its eigenvalues stand in.
Matrix whitened(const Matrix& symmetric, const Matrix& basis);

/// The directions that a Gram matrix sends to zero, and a complement of them.
struct Split {
  Matrix null;
  Matrix rest;
};
Split split_by_rank(const Matrix& gram);

/// Whether each coefficient takes part in some column of `directions`, when coefficient a is
/// measured in units of 1 / sqrt(gram(a, a)).
std::vector<bool> involved_in(const Matrix& directions, const Matrix& gram);

}  // namespace vrbea
