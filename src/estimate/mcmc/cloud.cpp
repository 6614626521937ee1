#include "estimate/mcmc/cloud.hpp"

#include <algorithm>
#include <cmath>

namespace vrbea::mcmc {
namespace {

using Eigen::Index;

Mixing mixing_in(const Vector& series) {
  return mixing_of({series.data(), static_cast<std::size_t>(series.size())}, Ensemble::size);
}

/// The weights sum to 1.
Matrix weighted_covariance(const Matrix& points, const Vector& weights, const Vector& mean) {
  const Matrix scaled = weights.cwiseSqrt().asDiagonal() * (points.rowwise() - mean.transpose());
  return scaled.transpose() * scaled;
}

}  // namespace

Cloud::Cloud(const Draws& draws, const Vector& observed, const Matrix& basis) : basis_(basis) {
  const auto length = static_cast<Index>(draws.length());
  Matrix statistics(length * Ensemble::size, observed.size());
  for (Index c = 0; c < Ensemble::size; ++c) {
    statistics.middleRows(c * length, length) =
        (Eigen::Map<const Matrix>(draws.chains[c].data(), observed.size(), length).colwise() -
         observed)
            .transpose();
  }
  points_ = statistics * basis;
  const auto count = static_cast<double>(points_.rows());
  effective_size_ = count;
  for (Index a = 0; a < observed.size(); ++a) {
    if (basis.row(a).isZero(0)) continue;
    const Mixing mixing = mixing_in(statistics.col(a));
    effective_size_ = std::min(effective_size_, mixing.effective_size);
    r_hat_ = std::max(r_hat_, mixing.r_hat);
  }

  const Index rank = basis.cols();
  const Vector mean = points_.colwise().mean();
  const Matrix identity = Matrix::Identity(rank, rank);
  const Matrix widened =
      weighted_covariance(points_, Vector::Constant(points_.rows(), 1 / count), mean) +
      (0.02 + static_cast<double>(rank) / count) * identity;
  const Vector step = -(inverse_within(widened, identity) * mean);
  newton_step_ = basis * step;
  distance_ = std::sqrt(std::abs(step.dot(mean)));
}

std::optional<Maximum> Cloud::maximum() const {
  // Near a true maximum Newton's method is quadratic. On the cloud's edge it only creeps.
  constexpr int most_iterations = 8;
  constexpr double least_share_of_weight = 0.3;
  const Index rank = points_.cols();
  const auto count = static_cast<double>(points_.rows());
  Vector step = Vector::Zero(rank);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Vector weights = points_ * step;
    weights = (weights.array() - weights.maxCoeff()).exp();
    weights /= weights.sum();
    if (!(1 / weights.squaredNorm() > least_share_of_weight * count)) return std::nullopt;
    const Vector mean = points_.transpose() * weights;
    const Matrix information = weighted_covariance(points_, weights, mean);
    const Matrix inverse = inverse_within(information, Matrix::Identity(rank, rank));
    const Vector move = inverse * mean;
    step -= move;
    if (!(std::abs(move.dot(mean)) < 1e-10)) continue;
    if (!(spectrum(information).values[0] > 1e-6)) return std::nullopt;

    const Matrix half = basis_ * inverse;
    Maximum found{basis_ * step, half * basis_.transpose(), 0, count, r_hat_};
    const Matrix influences = (count * weights).asDiagonal() * (points_ * half.transpose()).eval();
    for (Index a = 0; a < influences.cols(); ++a) {
      if (basis_.row(a).isZero(0)) continue;
      const Mixing mixing = mixing_in(influences.col(a));
      found.effective_size = std::min(found.effective_size, mixing.effective_size);
      found.r_hat = std::max(found.r_hat, mixing.r_hat);
      found.monte_carlo_error =
          std::max(found.monte_carlo_error,
                   std::sqrt(mixing.variance / mixing.effective_size / found.covariance(a, a)));
    }
    return found;
  }
  return std::nullopt;
}

}  // namespace vrbea::mcmc
