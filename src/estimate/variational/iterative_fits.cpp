#include "estimate/variational/iterative_fits.hpp"

#include <deque>
#include <optional>
#include <utility>

#include "estimate/variational/assessment.hpp"
#include "estimate/variational/costs.hpp"
#include "estimate/variational/memory_plan.hpp"
#include "estimate/variational/solvers/iterate.hpp"
#include "estimate/variational/variational.hpp"
#include "kernels/projection.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::variational {

bool is_iterative(const FitOptions& options) {
  return options.method == Method::mele_zhu || options.schedule == Schedule::paper;
}

struct IterativeFits::Member {
  const Problem& problem;
  Fit fit;
  /// On the model's own classes, where the fit is assessed. Null if the fit needs no iteration.
  std::unique_ptr<VariationalProblem> laid_out;
};

IterativeFits::IterativeFits() = default;
IterativeFits::~IterativeFits() = default;

double IterativeFits::bytes_each(std::int64_t nodes, std::int64_t terms) {
  // Two full matrices and three packed ones, and at most two more for the panels of `laid_out`.
  constexpr double matrices = 5.5;
  constexpr double padding = 16;
  const auto n = static_cast<double>(nodes);
  const auto per_row = static_cast<double>(kernels::trace_columns_before_theta + terms);
  return sizeof(double) * (matrices * n * (n + padding) + (6 * n + most_traced_steps) * per_row);
}

void IterativeFits::add(const Problem& problem) {
  auto member =
      std::make_unique<Member>(Member{problem, problem.blank_fit(problem.options.method)});
  if (std::optional<Fit> fit = screen_variational(problem, problem.model.nodes())) {
    member->fit = *std::move(fit);
  } else {
    member->laid_out = std::make_unique<VariationalProblem>(problem, problem.model.classes());
    member->fit.start = member->laid_out->whole_start(problem);
  }
  members_.push_back(std::move(member));
}

void IterativeFits::run() {
  std::vector<BatchMember> batch;
  for (const auto& member : members_) {
    if (member->laid_out) batch.push_back({member->problem, {}, member->fit});
  }
  if (batch.empty()) return;
  const Stopwatch clock;
  const Problem& first = batch.front().problem;
  const NodeClasses classes = classes_for(first);
  ClassModel model(ranks_for(first.resources.ranks, classes.count()), classes, first.model);

  // The first member has the columns of `model`. The others may have other covariates.
  std::deque<kernels::Column> columns;
  std::vector<std::vector<const kernels::Column*>> lists(batch.size());
  batch.front().columns = model.columns();
  for (std::size_t k = 1; k < batch.size(); ++k) {
    for (const kernels::Covariate& covariate : batch[k].problem.model.covariates(classes)) {
      lists[k].push_back(&columns.emplace_back(model.block(), covariate));
    }
    batch[k].columns = lists[k];
  }

  const auto solve = first.options.method == Method::mele_zhu ? run_mele_zhu : run_paper_schedule;
  solve(batch, classes, model);
  for (const BatchMember& member : batch) {
    add_costs(member.fit, member.problem, model, clock.seconds());
  }
}

Fit IterativeFits::finish(std::size_t k) {
  const std::unique_ptr<Member> member = std::move(members_.at(k));
  if (member->laid_out) {
    const Problem& problem = member->problem;
    assess_iterate(member->fit, *member->laid_out, problem.options.epsilon.value_or(0),
                   problem.resources.monitor);
    apply_limits(member->fit, member->laid_out->independent, problem.model.coefficients());
  }
  return std::move(member->fit);
}

}  // namespace vrbea::variational
