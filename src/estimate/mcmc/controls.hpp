#pragma once

#include <optional>

#include "estimate/linear_algebra.hpp"
#include "sample/ensemble.hpp"

namespace vrbea::mcmc {

/// Draws as matrices, with a row for each, chain after chain.
struct DrawRows {
  explicit DrawRows(const Draws& draws);

  int chains;
  Matrix statistics;
  Matrix conditional;  ///< without columns unless ties are missing
  Matrix controls;
  /// Of each control with each statistic: their mean over the draws. Empty unless they were
  /// measured.
  Matrix covariances;
};

/// Of a value for each of those rows.
Mixing mixing_in(const Vector& series, int chains);

/// Estimates of means, with their Monte Carlo standard errors.
struct Means {
  Vector values;
  Vector errors;
  bool controlled = false;
};

/// The mean of each column of `series`, sharpened by control variates: quantities of each draw
/// whose true mean is zero. What a regression on them explains is known to average to nothing, and
/// is taken out. Gives the plain means if there are no variates, or too few draws for so many.
Means means_of(const Matrix& series, const Matrix& variates, int chains);

/// The covariance of the columns of a series, sharpened likewise. Of series = B variates +
/// residuals, it is B Cov(variates, series) + Cov(residuals). The first covariance is known from
/// any one draw of a large network, which leaves the draws only B and the small second one to
/// estimate.
class ControlledCovariance {
 public:
  /// `covariances` has that first one. Nothing if the draws are too few for so many variates.
  static std::optional<ControlledCovariance> of(const Matrix& series, const Matrix& variates,
                                                const Matrix& covariances, int chains);

  [[nodiscard]] const Matrix& value() const { return value_; }

  struct Precision {
    double error;           ///< the Monte Carlo standard error of the variance
    double effective_size;  ///< of the residuals
    double r_hat;
  };
  /// Of the combination of the columns with these weights.
  [[nodiscard]] Precision precision(const Vector& weights) const;

 private:
  Matrix value_;
  Matrix residuals_;
  Matrix sensitivities_;  ///< of the value to the regression's slopes, for each draw
  double fitted_ = 0;     ///< the regression's degrees of freedom
  int chains_ = 0;
};

}  // namespace vrbea::mcmc
