#include "estimate/mple/mple.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "estimate/curved.hpp"
#include "estimate/mple/pseudolikelihood.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

Fit fit_at_decays(const Problem& problem) {
  const bool imputes =
      problem.model.space().missing() != nullptr && !problem.model.dyad_independent();
  std::optional<Graph> imputed;
  if (imputes)
    imputed =
        imputed_network(problem.graph, problem.model, problem.options.seed, problem.workers());
  const Pseudolikelihood pseudo =
      pseudolikelihood(imputed ? *imputed : problem.graph, problem.model, problem.workers());
  const LogisticFit& result = pseudo.full;
  Fit fit = problem.blank_fit(Method::mple);
  fit.estimate = to_list(result.theta);
  fit.diagnostics = {{"iterations", std::int64_t{result.iterations}}};
  if (!pseudo.unidentified.empty()) {
    fit.status = Status::not_identified;
    fit.message = fmt::format(
        "The pseudolikelihood does not determine {}: no single toggle of this network shows their "
        "separate effects. The fit of the dyad-independent terms is shown. Use the method "
        "mcmc-mle.",
        listed(pseudo.unidentified));
  } else if (!result.converged) {
    fit.message =
        "Newton's method did not converge. Rescale or remove covariates with extreme values.";
  } else {
    fit.status = Status::converged;
    fit.covariance = to_list(result.covariance);
    if (problem.model.dyad_independent()) {
      fit.loglik = result.loglik;
      fit.message = "The dyads are independent, so this is the exact MLE.";
    } else {
      fit.diagnostics.emplace_back("pseudo_loglik", result.loglik);
      fit.message = "This is the maximum of the pseudolikelihood, not of the likelihood.";
      fit.warnings.emplace_back(
          "The MPLE treats dependent dyads as independent, so its standard errors are too small. "
          "It also cannot tell whether the model is degenerate. Use the method auto for "
          "inference.");
      if (imputes) {
        fit.warnings.emplace_back(
            "As in ergm, the change statistics rest on one random imputation of the missing ties, "
            "so this MPLE depends on --seed, and understates the dependence.");
      }
    }
  }
  apply_limits(fit, result, problem.model.coefficients());
  return fit;
}

}  // namespace

Fit fit_mple(const Problem& problem) {
  constexpr double tolerance = 1e-7;  // standard errors: about that of each regression
  if (problem.model.space().is_constrained()) {
    throw InputError(
        "the pseudolikelihood takes no account of constraints on degrees or on the count of edges, "
        "so its maximum is no estimate of this model. Use the method auto.");
  }
  return problem.model.is_curved() ? fit_curved(problem, tolerance, fit_at_decays)
                                   : fit_at_decays(problem);
}

std::vector<double> finite_coefficients(const Graph& graph, const Model& model,
                                        std::span<const double> estimate) {
  std::vector<double> theta = ParameterMap(model).natural(estimate);
  if (std::ranges::any_of(theta, [](double x) { return std::isnan(x); })) {
    throw InputError("this fit lacks an estimate for some term, so it cannot be simulated.");
  }
  const auto infinite = std::ranges::count_if(theta, [](double x) { return std::isinf(x); });
  if (infinite == 0) return theta;
  if (model.space()
          .kept()
          .edges) {  // the MPLE would need an intercept, but no term can offset another
    constexpr double practically_infinite = 50;
    for (double& value : theta)
      value = std::isinf(value) ? std::copysign(practically_infinite, value) : value;
    return theta;
  }
  const LogisticFit independent = fit_independent_terms(graph, model, {});
  const auto estimated = std::ranges::count_if(model.coefficients(), [](const auto& term) {
    return term.dyad_independent() && !term.offset;
  });
  if (independent.free.cols() + infinite != estimated) {
    throw InputError(
        "this fit has infinite coefficients that offset each other, so it cannot be simulated. "
        "Merge levels or remove a term, and fit again.");
  }
  for (std::size_t a = 0; a < theta.size(); ++a) {
    if (std::isinf(theta[a])) theta[a] = independent.theta[static_cast<Eigen::Index>(a)];
  }
  return theta;
}

}  // namespace vrbea
