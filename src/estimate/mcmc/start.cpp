#include "estimate/mcmc/start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimate/curved.hpp"
#include "support/error.hpp"

namespace vrbea::mcmc {
namespace {

/// The fit without its last coefficient.
LogisticFit without_intercept(const LogisticFit& whole, const Model& model) {
  const auto size = static_cast<Eigen::Index>(model.size());
  LogisticFit fit{.converged = whole.converged,
                  .theta = whole.theta.head(size),
                  .limits = whole.limits.head(size),
                  .free = Matrix(size, 0)};
  for (Eigen::Index a = 0; a < size; ++a) {
    if (fit.limits[a] == 0 && !model.coefficients()[a].offset) set_free(fit, a);
  }
  return fit;
}

/// The weights of the touching model, with the decays and the dependent offsets put in.
Vector as_parameters(const Model& model, Vector weights) {
  for (const auto& placed : model.dependent_terms()) {
    const Coefficient& term = model.coefficients()[placed.place];
    double& value = weights[static_cast<Eigen::Index>(placed.place)];
    if (term.offset) value = term.weight_at(*term.offset);
    value = term.decay.value_or(value);
  }
  return weights;
}

}  // namespace

Pseudolikelihood starting_regressions(const Graph& graph, const Model& model,
                                      const Workers& workers) {
  const bool needs_intercept = model.space().kept().edges;
  Pseudolikelihood fits =
      pseudolikelihood(graph, model.relaxed(needs_intercept), workers, NonTies::sampled_if_many);
  if (!needs_intercept) return fits;
  const Eigen::Index directions = fits.independent.free.cols();
  fits.independent = without_intercept(fits.independent, model);
  fits.full = without_intercept(fits.full, model);
  if (directions > fits.independent.free.cols() + 1) {
    throw InputError(
        "some terms separate ties from non-ties only together, which cannot be fitted under these "
        "constraints. Merge levels or remove a term.");
  }
  const auto size = static_cast<Eigen::Index>(model.size());
  const Matrix whole = std::move(fits.information);
  fits.information = whole.topLeftCorner(size, size);
  if (whole(size, size) > 0)
    fits.information -= whole.col(size).head(size) * whole.row(size).head(size) / whole(size, size);
  return fits;
}

Model at_mple_decays(const Graph& graph, const Model& model, const Workers& workers) {
  constexpr double tolerance = 0.3;  // standard errors: the MLE is further from the MPLE than that
  const DecaySearch search =
      search_decays(model, tolerance, [&](const Model& tangent) -> DecaySearch::Tangent {
        const Pseudolikelihood fits = starting_regressions(graph, tangent, workers);
        const bool is_regular = fits.unidentified.empty() && !fits.separates_further();
        return {is_regular ? fits.full.theta : Vector(missing * fits.full.theta),
                inverse_within(fits.information, fits.full.free)};
      });
  const auto is_held = [](const Coefficient& term) { return term.offset.has_value(); };
  const bool ran_to_bound = std::ranges::count_if(search.model.coefficients(), is_held) >
                            std::ranges::count_if(model.coefficients(), is_held);
  return search.converged && !ran_to_bound ? search.model : model;
}

SearchTask plan_search(const Model& model, const Pseudolikelihood& pseudo,
                       std::span<const double> start) {
  const LogisticFit& independent = pseudo.independent;
  SearchTask task{.start = pseudo.separates_further() ? independent.theta : pseudo.full.theta,
                  .stable = independent.theta,
                  .stable_loglik = independent.loglik,
                  .basis = whitened(pseudo.information, independent.free)};
  for (const auto& placed : model.dependent_terms()) {
    const auto a = static_cast<Eigen::Index>(placed.place);
    if (independent.limits[a] != 0)
      task.start[a] = task.stable[a] = model.coefficients()[a].weight_at(independent.limits[a]);
  }
  // The two fits stopped at different points on the way to the same infinite coefficients.
  const Matrix onto_free = task.basis * (pseudo.information * task.basis).transpose();
  const Vector held =
      (task.basis.rowwise().squaredNorm().array() > 0).select(task.stable, task.start);
  task.start = without_derivatives(model, task.stable + onto_free * (task.start - held),
                                   task.basis * task.basis.transpose());
  task.start = as_parameters(model, task.start);
  task.stable = as_parameters(model, task.stable);
  if (!start.empty()) {
    Vector given = to_vector(start);
    for (Eigen::Index a = 0; a < given.size(); ++a) {
      const Coefficient& term = model.coefficients()[a];
      if (independent.limits[a] != 0 || term.offset || term.decay) given[a] = task.start[a];
    }
    // Too far out, chains see nothing of the observed network and steps cannot find the way back.
    constexpr double farthest = 20;  // standard errors
    const bool within_reach =
        (task.basis.transpose() * pseudo.information * (given - task.start)).norm() < farthest;
    if (within_reach) task.second_start = std::exchange(task.start, given);
  }
  return task;
}

/// Infinite coefficients keep the values that the task has for them.
void start_from(std::span<const double> estimate, std::span<const double> covariance,
                SearchTask& task) {
  const Eigen::Index size = task.start.size();
  const Vector given = to_vector(estimate);
  const Eigen::Array<bool, Eigen::Dynamic, 1> is_taken =
      given.array().isFinite() && task.basis.rowwise().squaredNorm().array() > 0;
  task.second_start = task.start;
  task.start = is_taken.select(given, task.second_start);
  // Infinite coefficients with a finite combination have no covariance to go by.
  if (covariance.empty() || is_taken.count() != task.basis.cols()) return;
  const Eigen::Map<const Matrix> known(covariance.data(), size, size);
  task.covariance = known.array().isNaN().select(0, known);
}

}  // namespace vrbea::mcmc
