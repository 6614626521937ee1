#include "estimate/variational/variational_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "estimate/variational/independent_fit.hpp"
#include "estimate/variational/memory_plan.hpp"
#include "support/error.hpp"

namespace vrbea::variational {

namespace {

/// Stands in for -Inf on counts of partners that no tie has: their weight is then 0 to rounding.
double forbidding_coefficient(const PartnerWeight& weight, Index nodes) {
  constexpr double log_rounding = -36;
  for (Node k = 0; k < nodes; ++k) {
    if (weight(k) > 0) return log_rounding / weight(k);
  }
  return log_rounding;
}

}  // namespace

double own_limit(const Coefficient& term, double observed) {
  return term.offset && std::isfinite(*term.offset) ? 0 : limit_at_bound(observed, term);
}

bool forbids_partners(const Coefficient& term, double limit) {
  return term.dependence && term.dependence->partner_weight && term.lowest == 0 &&
         limit == -unbounded;
}

bool shows_no_triangle(const Model& model, std::span<const double> observed) {
  for (std::size_t a = 0; a < observed.size(); ++a) {
    const Coefficient& term = model.coefficients()[a];
    if (forbids_partners(term, own_limit(term, observed[a])) &&
        term.dependence->counts_every_triangle()) {
      return true;
    }
  }
  return false;
}

VariationalProblem::VariationalProblem(const Problem& problem, NodeClasses node_classes)
    : classes(std::move(node_classes)),
      model(ranks_for(problem.resources.ranks, classes.count()), classes, problem.model),
      observed(to_vector(problem.observed)),
      density(problem.graph.density()),
      independent(independent_fit(model, problem.model.coefficients(), observed, density)),
      forbids_triangles(shows_no_triangle(problem.model, problem.observed)),
      independent_start(independent.theta),
      start(independent.theta) {
  const std::vector<Coefficient>& terms = problem.model.coefficients();
  for (const Coefficient& term : terms) names.push_back(term.name);
  for (const Index a : model.dependent()) {
    const Coefficient& term = terms[a];
    if (forbids_partners(term, own_limit(term, observed[a]))) {
      independent.limits[a] = -unbounded;
      independent_start[a] = start[a] =
          forbids_triangles
              ? -1
              : forbidding_coefficient(term.dependence->partner_weight, model.nodes());
    } else if (term.offset) {
      independent_start[a] = start[a] = *term.offset;
    } else {
      set_free(independent, a);
      if (!problem.start.empty()) start[a] = problem.start[a];
    }
  }
  for (const Index a : model.offsets()) {
    if (std::isfinite(terms[a].offset.value_or(0)) || independent.limits[a] != 0) continue;
    throw InputError(fmt::format(
        "a variational fit cannot take {} to its infinite value. Use the method mcmc-mle.",
        names[a]));
  }
}

std::vector<double> VariationalProblem::whole_start(const Problem& problem) const {
  Vector theta = problem.start.empty() ? independent.theta : to_vector(problem.start);
  theta(model.offsets()) = start(model.offsets());
  return to_list(theta);
}

}  // namespace vrbea::variational
