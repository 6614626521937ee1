#include "estimate/variational/variational.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "estimate/variational/assessment.hpp"
#include "estimate/variational/costs.hpp"
#include "estimate/variational/iterative_fits.hpp"
#include "estimate/variational/memory_plan.hpp"
#include "estimate/variational/objectives/objective_table.hpp"
#include "estimate/variational/streaming.hpp"
#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace vrbea {
namespace {

using namespace variational;

/// Statistics that are combinations of each other and of `edges`, or constant on so few nodes.
void reject_collinear_dependence(const Model& model) {
  std::vector<Coefficient> terms;
  for (const Coefficient& term : model.coefficients()) {
    if (!term.offset && (term.dependence || term.name == "edges")) terms.push_back(term);
  }
  const auto size = std::ssize(terms);
  Matrix gram = Matrix::Zero(size, size);
  const auto add = [&](const auto& value_of) {
    Vector values(size);
    for (Index a = 0; a < size; ++a) values[a] = value_of(terms[a]);
    gram += values * values.transpose();
  };
  add([&](const Coefficient& term) {
    return term.subgraph() == Subgraph::two_star && model.nodes() > 2 ? 1 : 0;
  });
  constexpr Node telling_counts = 200;  // once every term has shown, further counts add nothing
  for (Node k = 0; k <= model.nodes() - 2; ++k) {
    if (k > telling_counts && (gram.diagonal().array() > 0).all()) break;
    add([&](const Coefficient& term) {  // large counts weigh little, lest they drown the small
      const bool weighs = term.dependence && term.dependence->partner_weight;
      const double plain = term.dependence ? 0 : 1;
      return (weighs ? term.dependence->partner_weight(k) : plain) / std::pow(k + 1, 2);
    });
  }
  reject_collinear(gram, terms);
}

/// The fit of a network whose dependent statistics are at a bound that the expansion cannot
/// reach; nothing for any other network.
std::optional<Fit> beyond_the_expansion(const Problem& problem, Method method) {
  const std::vector<Coefficient>& coefficients = problem.model.coefficients();
  Vector limits = Vector::Zero(std::ssize(coefficients));
  const bool no_triangle = shows_no_triangle(problem.model, problem.observed);
  bool beyond = false;
  for (std::size_t a = 0; a < coefficients.size(); ++a) {
    const Coefficient& term = coefficients[a];
    limits[a] = own_limit(term, problem.observed[a]);
    if (!term.dependence) continue;
    const PartnerWeight& weight = term.dependence->partner_weight;
    const bool is_edge_count = weight && weight(0) != 0 && no_triangle;
    beyond = beyond || (limits[a] != 0 && !forbids_partners(term, limits[a])) || is_edge_count;
  }
  if (!beyond) return std::nullopt;
  Fit fit = problem.blank_fit(method);
  fit.status = Status::unreliable;
  fit.message =
      "A dependent statistic is at its bound, and that is dependence too strong for a variational "
      "approximation, so the other terms are not fitted. Use the method mcmc-mle, or remove that "
      "term.";
  apply_limits(fit, limits, coefficients);
  return fit;
}

void fit_adaptively(const Problem& problem, NodeClasses classes, Fit& fit) {
  const Stopwatch clock;
  VariationalProblem laid_out(problem, std::move(classes));
  fit.start = laid_out.whole_start(problem);
  AdaptiveTask task{.objective = objective_for(problem.model, problem.options),
                    .epsilon = problem.options.epsilon.value_or(0),
                    .free = laid_out.independent.free,
                    .monitor = problem.resources.monitor,
                    .checkpoints = problem.resources.checkpoints};
  std::optional<Identification> identification;
  if (task.objective == ObjectiveKind::mean_field) {
    identification = identify(laid_out.model, laid_out.independent);
    task.free = identification->free;
  }

  Solution solution = solve_adaptively(laid_out, task);
  deliver_logits(problem.resources.take_mu, laid_out.classes, laid_out.model, solution.z);
  solution.z = {};
  fit.estimate = to_list(solution.theta);
  fit.trace = std::move(solution.trace);
  const bool cluster =
      task.objective == ObjectiveKind::cluster && !problem.model.dyad_independent();
  if (!cluster) fit.diagnostics.emplace_back("feedback", solution.feedback.dominant());
  fit.diagnostics.emplace_back("evaluations", Index{solution.evaluations});
  if (identification) {
    assess_mean_field(fit, laid_out, *identification, solution, problem.resources.monitor);
  } else if (cluster) {
    assess_cluster(fit, laid_out, solution);
  } else {
    assess_corrected(fit, laid_out, solution, task.epsilon, problem.resources.monitor);
  }
  apply_limits(fit, laid_out.independent, problem.model.coefficients());
  add_costs(fit, problem, laid_out.model, clock.seconds());
}

/// What stands in the way of every objective, as a clause.
std::optional<std::string> common_obstacle(const Model& model) {
  if (const GraphType type = model.space().type(); type != GraphType{}) {
    return fmt::format("the variational objectives have no form for {} networks", type.name());
  }
  if (model.has_constraints() || model.space().missing() != nullptr) {
    return fmt::format("the variational objectives have no form for {}",
                       model.has_constraints() ? "constraints" : "missing ties");
  }
  const auto is_offset = [](const Coefficient& term) { return term.offset.has_value(); };
  if (!model.dyad_independent() && std::ranges::all_of(model.coefficients(), is_offset)) {
    return "a variational fit gauges its error by its estimates, and this model has only offsets";
  }
  for (const Coefficient& term : model.coefficients()) {
    const double offset = term.offset.value_or(0);
    if (term.dependence && std::isinf(offset) && !forbids_partners(term, offset)) {
      return fmt::format("the variational objectives have no form for an infinite {}", term.name);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> variational_obstacle(const Model& model, const FitOptions& options) {
  if (auto obstacle = common_obstacle(model)) return obstacle;
  const ObjectiveKind objective = objective_for(model, options);
  if (const Coefficient* lacking = first_lacking(model, objective)) {
    return fmt::format("the {} objective has no form for {}", traits_of(objective).name,
                       lacking->name);
  }
  if (objective == ObjectiveKind::cluster && options.epsilon.value_or(0) > 0) {
    return "the cluster objective has no form for a penalty";
  }
  return std::nullopt;
}

bool variational_spreads(const Problem& problem) {
  return problem.resources.ranks.size() > 1 &&
         !variational_obstacle(problem.model, problem.options) &&
         ranks_for(problem.resources.ranks, classes_for(problem).count()).size() > 1;
}

std::optional<Fit> screen_variational(const Problem& problem, std::int64_t classes) {
  if (const auto obstacle = common_obstacle(problem.model)) {
    throw InputError(*obstacle + ". Use the method auto, mcmc-mle or mple.");
  }
  if (const auto obstacle = variational_obstacle(problem.model, problem.options)) {
    const ObjectiveKind objective = objective_for(problem.model, problem.options);
    const bool cluster_would_do = first_lacking(problem.model, ObjectiveKind::cluster) == nullptr;
    throw InputError(fmt::format(
        "{}: it takes {}. Use {}.", *obstacle, traits_of(objective).terms,
        cluster_would_do ? "the method vrbea with its default schedule, objective and epsilon"
                         : "the method mcmc-mle"));
  }
  reject_collinear_dependence(problem.model);
  const Method method =
      problem.options.method == Method::mele_zhu ? Method::mele_zhu : Method::vrbea;
  if (std::optional<Fit> fit = beyond_the_expansion(problem, method)) return fit;
  if (const auto shortage = memory_shortage(problem, classes)) throw MemoryShortage(*shortage);
  return std::nullopt;
}

Fit fit_variational(const Problem& problem) {
  if (is_iterative(problem.options)) {
    IterativeFits batch;
    batch.add(problem);
    batch.run();
    return batch.finish(0);
  }
  NodeClasses classes = classes_for(problem);
  if (std::optional<Fit> fit = screen_variational(problem, classes.count())) return *std::move(fit);
  Fit fit = problem.blank_fit(Method::vrbea);
  fit_adaptively(problem, std::move(classes), fit);
  return fit;
}

}  // namespace vrbea
