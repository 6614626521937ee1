#include "study/models.hpp"

#include <algorithm>
#include <utility>

#include "model/formula.hpp"

namespace vrbea::study {
namespace {

/// Those that keep a count, such as `edges` and `degrees`, are the ones without arguments.
std::string constraints_of_draws(const std::string& constraints) {
  std::string kept;
  if (constraints.empty()) return kept;
  for (const Call& call : parse_formula(constraints)) {
    if (call.arguments.empty()) continue;
    kept += (kept.empty() ? "" : "+") + constraints.substr(call.position, call.end - call.position);
  }
  return kept;
}

}  // namespace

Model model_to_draw_from(const Plan& plan, const Network& nodes) {
  return {plan.model,
          nodes,
          {plan.settings.offset_coef, constraints_of_draws(plan.settings.constraints)}};
}

Observation observed(const Plan& plan, Network nodes, Model source, Graph drawn, Random random) {
  if (plan.missing_share == 0 && plan.settings.constraints.empty())
    return {std::move(drawn), std::move(source)};
  const SampleSpace& space = source.space();
  std::vector<Edge> hidden;
  for (Node i = 0; i < space.nodes() && plan.missing_share > 0; ++i) {
    space.for_each_dyad_of(i, [&](Node j) {
      if (random.uniform() < plan.missing_share) hidden.push_back({i, j});
    });
  }
  const Graph gaps = space.graph_of(std::move(hidden));
  std::vector<Edge> seen = drawn.edges();
  std::erase_if(seen, [&](Edge tie) { return gaps.has_edge(tie.from, tie.to); });
  nodes.graph = space.graph_of(std::move(seen));
  nodes.missing = gaps.edges();
  Model model(plan.model, nodes, plan.settings);
  return {std::move(nodes.graph), std::move(model)};
}

Model model_to_check(const Plan& plan, Network nodes) {
  Model source = model_to_draw_from(plan, nodes);
  if (plan.missing_share == 0 && plan.settings.constraints.empty()) return source;
  // One free dyad is a tie, so that there are counts to keep, and another may be missing.
  const SampleSpace& space = source.space();
  std::vector<Edge> dyads;
  for (Node i = 0; i < space.nodes() && dyads.size() < 2; ++i)
    space.for_each_dyad_of(i, [&](Node j) { dyads.push_back({i, j}); });
  if (!dyads.empty()) nodes.graph = space.with_fixed_ties({dyads[0]});
  if (dyads.size() > 1 && plan.missing_share > 0)
    nodes.missing = space.graph_of({dyads[1]}).edges();
  return {plan.model, nodes, plan.settings};
}

std::vector<std::string> estimated_names(const Model& model) {
  std::vector<std::string> names;
  for (const Coefficient& coefficient : model.coefficients()) {
    if (!coefficient.offset) names.push_back(coefficient.name);
  }
  return names;
}

}  // namespace vrbea::study
