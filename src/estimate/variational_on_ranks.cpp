#include "estimate/variational_on_ranks.hpp"

#include "estimate/curved.hpp"
#include "estimate/variational/variational.hpp"
#include "mpi/collective_errors.hpp"

namespace vrbea {
namespace {

Fit fit_where_it_pays(const Problem& problem) {
  if (problem.resources.ranks.size() == 1 || variational_spreads(problem))
    return fit_variational(problem);
  Resources alone = problem.resources;
  alone.ranks = {};
  Fit fit = problem.blank_fit(problem.options.method);
  mpi::on_root(problem.resources.ranks, [&] {
    fit = fit_variational(
        {problem.graph, problem.model, problem.options, alone, problem.observed, problem.start});
  });
  return fit;
}

}  // namespace

Fit fit_variational_on_ranks(const Problem& problem) {
  if (!problem.model.is_curved() || variational_obstacle(problem.model, problem.options))
    return fit_where_it_pays(problem);
  constexpr double tolerance = 0.01;  // standard errors: far less than the expansion's own error
  Resources without_checkpoints = problem.resources;  // one holds the state of a single fit
  without_checkpoints.checkpoints = nullptr;
  const Problem whole{problem.graph,       problem.model,    problem.options,
                      without_checkpoints, problem.observed, problem.start};
  return fit_curved(whole, tolerance, [](const Problem& tangent) {
    Fit fit = fit_where_it_pays(tangent);
    for (std::vector<double>* values : {&fit.estimate, &fit.covariance})
      tangent.resources.ranks.broadcast(std::as_writable_bytes(std::span(*values)));
    return fit;
  });
}

}  // namespace vrbea
