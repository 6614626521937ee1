#include "estimate/mcmc/importance_sample.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vrbea::mcmc {
namespace {

using Eigen::Index;

/// Where more of the information seems to be missing, the draws are too few to tell.
constexpr double least_observed_share = 0.1;

}  // namespace

ImportanceSample::ImportanceSample(const Draws& draws, const Vector& observed, Matrix basis)
    : basis_(std::move(basis)) {
  DrawRows rows(draws);
  chains_ = rows.chains;
  statistics_ = rows.statistics.rowwise() - observed.transpose();
  points_ = statistics_ * basis_;
  variates_ = std::move(rows.controls);
  if (rows.conditional.cols() > 0) {
    rows.conditional.rowwise() -= observed.transpose();
    conditional_ = rows.conditional * basis_;
    statistics_.rowwise() -= rows.conditional.colwise().mean();
  }
  score_ = -statistics_.colwise().mean();
  assess_mixing(rows.conditional);
  if (rows.covariances.size() > 0)
    information_ = ControlledCovariance::of(points_, variates_, rows.covariances * basis_, chains_);

  const Index rank = basis_.cols();
  const Matrix units = whitened(information_ ? information_->value() : widened_information(),
                                Matrix::Identity(rank, rank));
  const Means gap = means_of(gaps() * units, variates_, chains_);
  const Vector step = -(units * gap.values);
  units_ = basis_ * units;
  newton_step_ = basis_ * step;
  step_in_basis_ = step.norm();
  distance_ = gap.values.norm();
  controlled_ = gap.controlled;
  noise_ = controlled_ ? gap.errors.squaredNorm() : static_cast<double>(rank) / effective_size_;
}

void ImportanceSample::assess_mixing(const Matrix& conditional) {
  effective_size_ = static_cast<double>(points_.rows());
  for (Index a = 0; a < statistics_.cols(); ++a) {
    if (basis_.row(a).isZero(0)) continue;
    Mixing mixing = mixing_in(statistics_.col(a), chains_);
    if (!mixing.varies) constant_.push_back(a);
    if (conditional.cols() > 0 && mixing.varies) {
      const Mixing given = mixing_in(conditional.col(a), chains_);
      const double share = std::min(given.variance / mixing.variance, 1 - least_observed_share);
      mixing.effective_size =
          (1 - share) / (1 / mixing.effective_size + share / given.effective_size);
      if (share > least_observed_share) r_hat_ = std::max(r_hat_, given.r_hat);
    }
    effective_size_ = std::min(effective_size_, mixing.effective_size);
    r_hat_ = std::max(r_hat_, mixing.r_hat);
  }
}

Matrix ImportanceSample::widened_information() const {
  constexpr double least_ridge = 0.02;  // of a variance, in directions that no draw has explored
  const Index rank = basis_.cols();
  const Vector none = Vector::Zero(rank);
  const Matrix identity = Matrix::Identity(rank, rank);
  Matrix whole =
      reweighted(points_, none).covariance +
      (least_ridge + static_cast<double>(rank) / static_cast<double>(points_.rows())) * identity;
  if (conditional_.cols() == 0) return whole;
  const Matrix units = whitened(whole, identity);
  const auto [shares, directions] =
      spectrum(identity - units.transpose() * reweighted(conditional_, none).covariance * units);
  const Matrix root = whole * units * directions;
  return root * shares.cwiseMax(least_observed_share).asDiagonal() * root.transpose();
}

ImportanceSample::Reweighted ImportanceSample::reweighted(const Matrix& points,
                                                          const Vector& step) {
  Vector weights = points * step;
  weights = (weights.array() - weights.maxCoeff()).exp();
  weights /= weights.sum();
  Vector mean = points.transpose() * weights;
  const Matrix scaled = weights.cwiseSqrt().asDiagonal() * (points.rowwise() - mean.transpose());
  return {std::move(weights), std::move(mean), scaled.transpose() * scaled};
}

std::optional<Maximum> ImportanceSample::maximum() const {
  // Near a true maximum Newton's method is quadratic. On the sample's edge it only creeps.
  constexpr int most_iterations = 8;
  constexpr double least_share_of_weight = 0.3;
  const Index rank = points_.cols();
  const auto count = static_cast<double>(points_.rows());
  Vector step = Vector::Zero(rank);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Vector gap = Vector::Zero(rank);
    Matrix information = Matrix::Zero(rank, rank);
    Matrix terms = Matrix::Zero(points_.rows(), rank);
    for (const auto& [points, sign] : {std::pair{&points_, 1.0}, {&conditional_, -1.0}}) {
      if (points->cols() == 0) continue;
      const auto [weights, mean, covariance] = reweighted(*points, step);
      if (!(1 / weights.squaredNorm() > least_share_of_weight * count)) return std::nullopt;
      gap += sign * mean;
      information += sign * covariance;
      terms += (sign * count * weights).asDiagonal() * (points->rowwise() - mean.transpose());
    }
    const Matrix inverse = inverse_within(information, Matrix::Identity(rank, rank));
    const Vector move = inverse * gap;
    step -= move;
    if (!(std::abs(move.dot(gap)) < 1e-10)) continue;
    if (!(spectrum(information).values[0] > 1e-6)) return std::nullopt;
    return maximum_at(step, terms, inverse);
  }
  return std::nullopt;
}

/// The matrix C with `covariance` = B C B', for the basis B.
Matrix ImportanceSample::in_basis(const Matrix& covariance) const {
  const Matrix identity = Matrix::Identity(basis_.cols(), basis_.cols());
  const Vector lengths = basis_.rowwise().squaredNorm();  // free of the coefficients' units
  const Matrix weighted =
      (lengths.array() > 0).select(lengths.cwiseInverse(), 0).asDiagonal() * basis_;
  const Matrix dual = weighted * inverse_within(basis_.transpose() * weighted, identity);
  return dual.transpose() * covariance * dual;
}

bool ImportanceSample::agrees_with(const Matrix& covariance) const {
  constexpr double most_deviations = 3;
  const Matrix influences = points_ * in_basis(covariance) * basis_.transpose();
  for (Index a = 0; a < influences.cols(); ++a) {
    if (!(covariance(a, a) > 0)) continue;
    const Mixing mixing = mixing_in(influences.col(a), chains_);
    const double gap = std::abs(std::log(mixing.variance / covariance(a, a)));
    if (!(gap < most_deviations * std::sqrt(2 / mixing.effective_size))) return false;
  }
  return true;
}

Maximum ImportanceSample::maximum_given(const Matrix& covariance) const {
  return maximum_at(Vector::Zero(basis_.cols()), points_, in_basis(covariance));
}

std::optional<Maximum> ImportanceSample::maximum_by_controls() const {
  if (!information_) return std::nullopt;
  const Index rank = basis_.cols();
  const Matrix inverse = inverse_within(information_->value(), Matrix::Identity(rank, rank));
  Maximum found = maximum_at(Vector::Zero(rank), points_, inverse);
  found.r_hat = 1;
  found.residual_size = static_cast<double>(points_.rows());
  found.se_error = 0;
  for (Index a = 0; a < basis_.rows(); ++a) {
    if (!(found.covariance(a, a) > 0)) continue;
    const auto [error, size, r_hat] = information_->precision(inverse * basis_.row(a).transpose() /
                                                              std::sqrt(found.covariance(a, a)));
    found.errors[a] = std::hypot(found.errors[a], error * distance_);  // the step rests on it too
    found.r_hat = std::max(found.r_hat, r_hat);
    found.residual_size = std::min(found.residual_size, size);
    found.se_error = std::max(found.se_error, error / 2);
  }
  return found;
}

/// To first order, the maximum lies minus the mean of the draws' influences beyond `step`. Where
/// the weights make that mean zero, what the controls make of it is the Monte Carlo error.
Maximum ImportanceSample::maximum_at(const Vector& step, const Matrix& terms,
                                     const Matrix& inverse) const {
  const Matrix half = basis_ * inverse;
  Maximum found{.step = basis_ * step, .covariance = half * basis_.transpose(), .r_hat = r_hat_};
  const Vector errors = found.covariance.diagonal().cwiseSqrt();
  const Matrix per_error = errors.cwiseMax(1e-300).cwiseInverse().asDiagonal() * half;
  const Matrix influences = terms * per_error.transpose();
  const Means influence = means_of(influences, variates_, chains_);
  found.step -= errors.cwiseProduct(influence.values);
  found.errors = influence.errors;
  for (Index a = 0; a < influences.cols(); ++a) {
    found.r_hat = std::max(found.r_hat, mixing_in(influences.col(a), chains_).r_hat);
  }
  return found;
}

std::vector<double> ImportanceSample::thinned() const {
  constexpr Index most_rows = 1000;  // enough for a trace and a density
  constexpr Index least_per_chain = 10;
  const Index length = statistics_.rows() / chains_;
  const Index kept = std::min(length, std::max(most_rows / chains_, least_per_chain));
  std::vector<double> values;
  for (Index c = 0; c < chains_; ++c) {
    for (Index t = 0; t < kept; ++t) {
      const Vector row = statistics_.row(c * length + t * length / kept);
      values.push_back(static_cast<double>(c + 1));
      values.insert(values.end(), row.begin(), row.end());
    }
  }
  return values;
}

}  // namespace vrbea::mcmc
