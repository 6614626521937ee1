#include "estimate/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "estimate/automatic.hpp"
#include "estimate/logistic.hpp"
#include "estimate/mcmc/mcmc_mle.hpp"
#include "estimate/mple/mple.hpp"
#include "estimate/option_table.hpp"
#include "estimate/variational/objectives/objective_table.hpp"
#include "estimate/variational_on_ranks.hpp"
#include "model/parameter_map.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

Fit run_method(const Problem& problem) {
  switch (problem.options.method) {
    case Method::vrbea:
    case Method::mele_zhu:
      return fit_variational_on_ranks(problem);
    case Method::mple:
      return fit_mple(problem);
    case Method::mcmc_mle:
      return fit_mcmc_mle(problem);
    case Method::automatic:
      break;
  }
  return fit_automatically(problem);
}

/// An infinite coefficient of a dependent term leaves only the networks at its statistic's bound.
void require_infinite_offsets_met(const Problem& problem) {
  for (std::size_t a = 0; a < problem.model.size(); ++a) {
    const Coefficient& term = problem.model.coefficients()[a];
    const double offset = term.offset.value_or(0);
    if (!term.dependence || !std::isinf(offset) ||
        limit_at_bound(problem.observed[a], term) == offset)
      continue;
    throw InputError(fmt::format(
        "the network breaks {} at {}Inf: that allows only networks with the {} value that the "
        "statistic can take, and this one has {}.",
        term.name, offset > 0 ? "" : "-", offset > 0 ? "largest" : "smallest",
        problem.observed[a]));
  }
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
  model.space().require_contains(graph);
  if (model.space().observed_size() == 0) {
    throw InputError(
        "no dyad is left to fit: each is missing, or is fixed by a constraint or an offset.");
  }
  require_infinite_offsets_met(problem_);
  if (!chosen_.start.empty()) problem_.start = parameters.natural(chosen_.start, "the start");
}

Fit PosedProblem::on_chosen_scale(Fit fit) const {
  convert_from_natural(fit, ParameterMap(problem_.model, chosen_.scale).jacobian());
  if (chosen_.start.size() == fit.start.size()) fit.start = chosen_.start;
  fit.scale = chosen_.scale;
  return fit;
}

Fit estimate(const Graph& graph, const Model& model, const FitOptions& options,
             const Resources& resources) {
  const PosedProblem posed(graph, model, options, resources);
  Problem problem = posed.problem();
  std::optional<Journal> journal;
  if (Checkpoints* const checkpoints = resources.checkpoints) {
    problem.journal =
        &journal.emplace(checkpoints->resumed(), [&, checkpoints](const Journal& own) {
          if (checkpoints->due(resources.ranks))
            checkpoints->save(resources.ranks, own.snapshot(), {});
        });
  }
  Fit fit = run_method(problem);
  resources.ranks.broadcast(std::as_writable_bytes(std::span(&fit.status, 1)));
  return posed.on_chosen_scale(std::move(fit));
}

}  // namespace vrbea
