#pragma once

#include <functional>
#include <optional>

#include "estimate/linear_algebra.hpp"
#include "estimate/problem.hpp"

// Fisher scoring for curved terms (Hunter and Handcock, 2006). At given decays a curved model is
// touched by an ordinary one, which has each weighted statistic and its derivative. A coefficient c
// of the derivative there means a change of the decay by c over the term's own coefficient, so at
// the estimate it is 0.

namespace vrbea {

/// Beyond it, a term's weights are all but those of an infinite decay.
double largest_decay(const Model& model);

/// `model` at the decays of `theta`, or if that is empty at its own, but at none above the largest.
/// A decay is held if its term's statistic is 0 in `graph`, which leaves nothing to weigh.
Model at_starting_decays(const Model& model, const Graph& graph, std::span<const double> theta);

/// The point nearest `theta`, under `covariance`, at which the coefficient of each derivative is 0.
Vector without_derivatives(const Model& model, const Vector& theta, const Matrix& covariance);

struct CurvedStep {
  Vector change;   ///< of the coefficients and the decays
  Vector scoring;  ///< at each decay, its whole step
  /// The place of a decay that is at 0 or at the largest, and that the step would take beyond.
  std::optional<Eigen::Index> blocked;
};

/// What a Newton step in the touching model means for `theta`, which holds the decays. Where that
/// would take a decay too far, the other coefficients follow it only as far as it goes. Each decay
/// takes its entry of `shares` of its own step.
CurvedStep curved_step(const Model& model, const Vector& theta, Vector step, Matrix covariance,
                       const Vector& shares);

/// The derivatives of the touching model's coefficients by those of `theta`.
Vector curved_jacobian(const Model& model, const Vector& theta);

/// Fits touching models until their derivatives' coefficients vanish.
struct DecaySearch {
  struct Tangent {
    Vector theta;
    Matrix covariance;
  };
  Model model;  ///< at the last decays, of which it holds those that ran to a bound
  bool converged = false;
};
/// It ends when no decay would move by more than `tolerance` standard errors.
DecaySearch search_decays(Model model, double tolerance,
                          const std::function<DecaySearch::Tangent(const Model&)>& fit_tangent);

/// The fit of a curved model by an estimator of ordinary ones.
Fit fit_curved(const Problem& problem, double tolerance,
               const std::function<Fit(const Problem&)>& estimator);

/// Says in the fit's status or its warnings what became of the decays that `fitted` holds and
/// `given` does not.
void report_held_decays(Fit& fit, const Model& given, const Model& fitted);

}  // namespace vrbea
