#include "estimate/estimate.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "estimate/at_root.hpp"
#include "estimate/automatic.hpp"
#include "estimate/mcmc/mcmc_mle.hpp"
#include "estimate/mple/mple.hpp"
#include "estimate/option_table.hpp"
#include "estimate/variational/objectives/objective_table.hpp"
#include "estimate/variational/variational.hpp"
#include "model/parameter_map.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

Fit run_method(const Problem& problem) {
  switch (problem.options.method) {
    case Method::vrbea:
    case Method::mele_zhu:
      return fit_variational(problem);
    case Method::mple:
      return fit_mple(problem);
    case Method::mcmc_mle:
      return fit_mcmc_mle(problem);
    case Method::automatic:
      break;
  }
  return fit_automatically(problem);
}

bool spreads(const Problem& problem) {
  const Method method = problem.options.method;
  const bool variational = method == Method::vrbea || method == Method::mele_zhu ||
                           (method == Method::automatic && !problem.model.dyad_independent());
  return variational && variational_spreads(problem);
}

void convert_from_natural(Fit& fit, const std::vector<double>& units) {
  const std::size_t size = units.size();
  std::vector<double>& trace = fit.trace.values;
  const std::vector<std::string>& columns = fit.trace.columns;
  for (std::size_t a = 0; a < size; ++a) {
    const std::size_t column = std::ranges::find(columns, fit.names[a]) - columns.begin();
    for (std::size_t k = column; column < columns.size() && k < trace.size(); k += columns.size()) {
      trace[k] /= units[a];
    }
    fit.start[a] /= units[a];
    fit.estimate[a] /= units[a];
    if (!fit.mc_error.empty()) fit.mc_error[a] /= units[a];
    for (std::size_t b = 0; b < size; ++b) fit.covariance[a * size + b] /= units[a] * units[b];
  }
}

}  // namespace

FitOptions settled(const FitOptions& options, const Model& model) {
  FitOptions chosen = settled(options);
  if (chosen.method == Method::vrbea) chosen.objective = variational::objective_for(model, chosen);
  return chosen;
}

PosedProblem::PosedProblem(const Graph& graph, const Model& model, const FitOptions& options,
                           const Resources& resources)
    : chosen_(settled(options, model)), problem_{graph, model, chosen_, resources} {
  if (graph.nodes() < 2) throw InputError("a network needs two nodes or more to be fitted");
  const ParameterMap parameters(model, chosen_.scale);
  problem_.observed = model.statistics(graph);
  if (!chosen_.start.empty() && chosen_.start.size() != model.size()) {
    throw InputError(fmt::format("the start has {} values, but the model has {} coefficients: {}",
                                 chosen_.start.size(), model.size(),
                                 listed(problem_.blank_fit(chosen_.method).names)));
  }
  problem_.start = parameters.natural(chosen_.start);
}

Fit PosedProblem::on_chosen_scale(Fit fit) const {
  convert_from_natural(fit, ParameterMap(problem_.model, chosen_.scale).jacobian());
  if (!chosen_.start.empty()) fit.start = chosen_.start;
  fit.scale = chosen_.scale;
  return fit;
}

Fit estimate(const Graph& graph, const Model& model, const FitOptions& options,
             const Resources& resources) {
  const PosedProblem posed(graph, model, options, resources);
  const Problem& problem = posed.problem();
  Fit fit = spreads(problem) ? run_method(problem) : fit_at_root(problem, run_method);
  resources.ranks.broadcast(std::as_writable_bytes(std::span(&fit.status, 1)));
  return posed.on_chosen_scale(std::move(fit));
}

}  // namespace vrbea
