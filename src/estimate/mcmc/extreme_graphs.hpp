#pragma once

#include "estimate/linear_algebra.hpp"
#include "model/model.hpp"

// The empty and the complete graph, whose weights are known without a chain's visit.

namespace vrbea::mcmc {

/// Constraints may leave them out of the sample space, and missing ties leave no network to weigh
/// them against.
bool extremes_have_known_weights(const Model& model);

/// In time proportional to the dyads.
Vector complete_statistics(const Model& model);

/// The effective sample size that sees those two graphs often enough to know their share of the
/// statistics' variance; 0 if the share is too small to matter. `covariance` is that of the
/// estimate `theta`, and `loglik` a guess at the log-likelihood there.
double size_to_see_extremes(const Model& model, const Vector& observed, const Vector& theta,
                            const Matrix& covariance, double loglik);

}  // namespace vrbea::mcmc
