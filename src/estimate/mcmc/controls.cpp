#include "estimate/mcmc/controls.hpp"

#include <algorithm>
#include <cmath>

namespace vrbea::mcmc {
namespace {

/// The share of the effective draws that a regression may use up.
constexpr double most_spent = 0.5;

struct Standardised {
  Matrix centred;  ///< the variates, recombined to be uncorrelated with variance 1
  Vector offset;   ///< their means over the draws
  Matrix recombination;
};

Standardised standardised(const Matrix& variates) {
  Vector means = variates.colwise().mean();
  Vector factors(means.size());
  Matrix scaled = variates.rowwise() - means.transpose();
  for (Eigen::Index k = 0; k < scaled.cols(); ++k) {
    // One that stays away from zero owes its mean to events too rare for these draws.
    const double deviation = scaled.col(k).norm() / std::sqrt(scaled.rows());
    factors[k] = std::abs(means[k]) < deviation ? 1 / deviation : 0;
    scaled.col(k) *= factors[k];
    means[k] *= factors[k];
  }
  const auto [values, vectors] = spectrum(scaled.transpose() * scaled / scaled.rows());
  const Eigen::Index rank = (values.array() > 1e-6).count();
  const Matrix whitening =
      vectors.rightCols(rank) * values.tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
  return {scaled * whitening, whitening.transpose() * means, factors.asDiagonal() * whitening};
}

}  // namespace

DrawRows::DrawRows(const Draws& draws) : chains(static_cast<int>(draws.chains.size())) {
  const auto length = static_cast<Eigen::Index>(draws.length());
  const auto width = static_cast<Eigen::Index>(draws.width());
  Matrix rows(length * chains, width);
  for (Eigen::Index c = 0; c < chains; ++c) {
    rows.middleRows(c * length, length) =
        Eigen::Map<const Matrix>(draws.chains[c].data(), width, length).transpose();
  }
  Eigen::Index first = 0;
  const auto next = [&](std::size_t count) -> Matrix {
    first += static_cast<Eigen::Index>(count);
    return rows.middleCols(first - static_cast<Eigen::Index>(count),
                           static_cast<Eigen::Index>(count));
  };
  statistics = next(draws.statistics);
  conditional = next(draws.conditional);
  controls = next(draws.controls);
  if (draws.covariances == 0) return;
  const Vector means = next(draws.covariances).colwise().mean();
  covariances =
      Eigen::Map<const Matrix>(means.data(), statistics.cols(), controls.cols()).transpose();
}

Mixing mixing_in(const Vector& series, int chains) {
  return mixing_of({series.data(), static_cast<std::size_t>(series.size())}, chains);
}

Means means_of(const Matrix& series, const Matrix& variates, int chains) {
  Means plain{series.colwise().mean(), Vector(series.cols())};
  for (Eigen::Index a = 0; a < series.cols(); ++a) {
    const Mixing mixing = mixing_in(series.col(a), chains);
    plain.errors[a] = std::sqrt(mixing.variance / mixing.effective_size);
  }
  const auto [centred, offset, recombination] = standardised(variates);
  const double leverage = offset.squaredNorm();
  if (offset.size() == 0 || !(leverage < 1)) return plain;

  const Matrix slopes = centred.transpose() * series / series.rows();
  const Matrix residuals = series - centred * slopes;
  Means controlled{plain.values - slopes.transpose() * offset, plain.errors, true};
  for (Eigen::Index a = 0; a < series.cols(); ++a) {
    const Mixing rest = mixing_in(residuals.col(a), chains);
    const double spent = static_cast<double>(offset.size() + 1) / rest.effective_size;
    if (spent > most_spent) return plain;
    // The slopes' own errors count too, and fitting them has made the residuals look smaller.
    controlled.errors[a] =
        std::sqrt(rest.variance / rest.effective_size * (1 + leverage) / (1 - spent));
  }
  return controlled.errors.norm() < plain.errors.norm() ? controlled : plain;
}

std::optional<ControlledCovariance> ControlledCovariance::of(const Matrix& series,
                                                             const Matrix& variates,
                                                             const Matrix& covariances,
                                                             int chains) {
  const auto [centred, offset, recombination] = standardised(variates);
  if (offset.size() == 0 || !(offset.squaredNorm() < 1)) return std::nullopt;
  const Matrix slopes = centred.transpose() * series / series.rows();
  const Matrix known = recombination.transpose() * covariances;
  ControlledCovariance made;
  made.chains_ = chains;
  made.fitted_ = static_cast<double>(offset.size() + 1);
  made.residuals_ = (series.rowwise() - series.colwise().mean()) - centred * slopes;
  made.sensitivities_ = centred * known;
  double size = static_cast<double>(series.rows());
  for (Eigen::Index a = 0; a < series.cols(); ++a)
    size = std::min(size, mixing_in(made.residuals_.col(a), chains).effective_size);
  const double spent = made.fitted_ / size;
  if (spent > most_spent) return std::nullopt;
  const Matrix explained = slopes.transpose() * known;
  made.value_ = (explained + explained.transpose()) / 2 +
                made.residuals_.transpose() * made.residuals_ /
                    (static_cast<double>(series.rows()) * (1 - spent));
  if (!(spectrum(made.value_).values[0] > 0)) return std::nullopt;
  return made;
}

ControlledCovariance::Precision ControlledCovariance::precision(const Vector& weights) const {
  const Mixing rest = mixing_in(residuals_ * weights, chains_);
  const double variance =
      rest.variance / std::max(1 - fitted_ / rest.effective_size, 1 - most_spent);
  const double sensitivity =
      (sensitivities_ * weights).squaredNorm() / static_cast<double>(residuals_.rows());
  return {std::sqrt(variance * (sensitivity + 2 * variance) / rest.effective_size),
          rest.effective_size, rest.r_hat};
}

}  // namespace vrbea::mcmc
