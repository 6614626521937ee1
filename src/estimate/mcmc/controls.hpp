#pragma once

#include "estimate/linear_algebra.hpp"
#include "sample/ensemble.hpp"

namespace vrbea::mcmc {

/// A row for each draw, chain after chain: its statistics, then its control variates.
Matrix rows_of(const Draws& draws);

/// Of a value for each of those rows.
Mixing mixing_in(const Vector& series);

/// Estimates of means, with their Monte Carlo standard errors.
struct Means {
  Vector values;
  Vector errors;
  bool controlled = false;
};

/// The mean of each column of `series`, sharpened by control variates: quantities of each draw
/// whose true mean is zero. What a regression on them explains is known to average to nothing, and
/// is taken out. Gives the plain means if there are no variates, or too few draws for so many.
Means means_of(const Matrix& series, const Matrix& variates);

}  // namespace vrbea::mcmc
