#include "estimate/estimate.hpp"

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/scale.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

Fit run_method(const Problem& problem) {
  switch (problem.options.method) {
    default:
      throw InputError("this method is not part of this build");
  }
}

void convert_from_natural(Fit& fit, const std::vector<double>& units) {
  const std::size_t size = units.size();
  for (std::size_t a = 0; a < size; ++a) {
    fit.start[a] /= units[a];
    fit.estimate[a] /= units[a];
    for (std::size_t b = 0; b < size; ++b) fit.covariance[a * size + b] /= units[a] * units[b];
  }
}

}  // namespace

Fit estimate(const Graph& graph, const Model& model, const FitOptions& options,
             const Resources& resources) {
  const FitOptions chosen = settled(options);
  if (graph.nodes() < 2) throw InputError("a network needs two nodes or more to be fitted");
  const std::vector<double> units = natural_units(model, chosen.scale);
  Problem problem{graph, model, chosen, resources, model.statistics(graph), chosen.start};
  if (!problem.start.empty() && problem.start.size() != model.size()) {
    throw InputError(fmt::format("the start has {} values, but the model has {} coefficients: {}",
                                 problem.start.size(), model.size(),
                                 listed(problem.blank_fit(chosen.method).names)));
  }
  for (std::size_t a = 0; a < problem.start.size(); ++a) problem.start[a] *= units[a];

  Fit fit = run_method(problem);
  convert_from_natural(fit, units);
  if (!chosen.start.empty()) fit.start = chosen.start;
  fit.scale = chosen.scale;
  return fit;
}

}  // namespace vrbea
