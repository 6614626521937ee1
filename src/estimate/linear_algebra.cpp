#include "estimate/linear_algebra.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace vrbea {
namespace {

/// The diagonal D for which D H D has a unit diagonal, wherever H's is not zero.
Vector unit_scale(const Matrix& symmetric) {
  return symmetric.diagonal().unaryExpr(
      [](double entry) { return std::abs(entry) > 1e-200 ? 1 / std::sqrt(std::abs(entry)) : 1.0; });
}

/// Eigenvalues of H scaled to a unit diagonal, with the vectors in the original units.
Spectrum scaled_spectrum(const Matrix& symmetric) {
  const Vector scale = unit_scale(symmetric);
  Spectrum result = spectrum(scale.asDiagonal() * symmetric * scale.asDiagonal());
  result.vectors = scale.asDiagonal() * result.vectors;
  return result;
}

/// Below this, an eigenvalue of a matrix with a unit diagonal is rounding error.
constexpr double rounding = 2e-15;

}  // namespace

Spectrum spectrum(const Matrix& symmetric) {
  if (symmetric.size() == 0) return {};
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Matrix inverse_within(const Matrix& symmetric, const Matrix& basis) {
  const auto [values, vectors] = scaled_spectrum(basis.transpose() * symmetric * basis);
  const Matrix directions = basis * vectors;
  const Matrix divided =
      directions * values
                       .unaryExpr([](double value) {
                         return 1 / (std::abs(value) < rounding ? rounding : value);
                       })
                       .asDiagonal();
  return divided * directions.transpose();
}

Matrix whitened(const Matrix& symmetric, const Matrix& basis) {
  const auto [values, vectors] = scaled_spectrum(basis.transpose() * symmetric * basis);
  const Matrix directions = basis * vectors;
  return directions * values.cwiseAbs().cwiseMax(rounding).cwiseSqrt().cwiseInverse().asDiagonal();
}

Split split_by_rank(const Matrix& gram) {
  constexpr double least_eigenvalue = 1e-12;
  const auto [values, vectors] = scaled_spectrum(gram);
  const Eigen::Index nullity = (values.array() < least_eigenvalue).count();
  Split split{vectors.leftCols(nullity), vectors.rightCols(values.size() - nullity)};

  // Coefficients outside the null space stay directions of their own, free of rounding error.
  // Those inside it are recombined among themselves.
  const std::vector<bool> involved = involved_in(split.null, gram);
  std::vector<Eigen::Index> inside;
  split.rest.setZero();
  Eigen::Index column = 0;
  for (Eigen::Index a = 0; a < gram.rows(); ++a) {
    if (involved[a]) {
      inside.push_back(a);
    } else {
      split.null.row(a).setZero();
      split.rest(a, column++) = 1;
    }
  }
  const Eigen::Index left = split.rest.cols() - column;
  split.rest(inside, Eigen::lastN(left)) =
      scaled_spectrum(gram(inside, inside)).vectors.rightCols(left);
  return split;
}

std::vector<bool> involved_in(const Matrix& directions, const Matrix& gram) {
  constexpr double least_share = 1e-6;
  const Matrix scaled = unit_scale(gram).cwiseInverse().asDiagonal() * directions;
  std::vector<bool> involved(gram.rows());
  for (Eigen::Index d = 0; d < scaled.cols(); ++d) {
    const double length = scaled.col(d).norm();
    for (Eigen::Index a = 0; a < scaled.rows(); ++a) {
      if (std::abs(scaled(a, d)) > least_share * length) involved[a] = true;
    }
  }
  return involved;
}

}  // namespace vrbea
