#include "estimate/variational/memory_plan.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "estimate/variational/objectives/objective_table.hpp"
#include "estimate/variational/solvers/adaptive.hpp"
#include "mpi/gpus.hpp"
#include "support/memory.hpp"

namespace vrbea::variational {
namespace {

/// The most matrices alive at once. The adaptive solver also judges the other estimators' results,
/// on the model's own classes.
Footprint footprint(const Problem& problem, std::int64_t classes) {
  const Model& model = problem.model;
  const FitOptions& options = problem.options;
  if (model.dyad_independent() && options.method != Method::mele_zhu &&
      options.epsilon.value_or(0) == 0 && options.schedule == Schedule::adaptive) {
    return {3, 1};
  }
  const bool iterates = options.method == Method::mele_zhu || options.schedule == Schedule::paper;
  if (iterates && model.classes().count() < classes / 2) return {7, 3};
  const ObjectiveKind objective = objective_for(model, options);
  Footprint solver = traits_of(objective).footprint(model);
  solver.packed += traits_of(objective).layers * adaptive_vectors(classes, objective);
  return solver;
}

double bytes_for(Footprint matrices, double per_class, std::int64_t classes, int ranks) {
  const mpi::Grid grid(ranks, classes);
  const kernels::Tile largest = grid.block(ranks - 1);
  const auto rows = static_cast<double>(largest.rows.size());
  const auto columns = static_cast<double>(largest.columns.size());
  const double panels = 2 * std::min<double>(mpi::panel_width, columns) * (rows + columns);
  const double scratch = ranks == 1 ? panels / 2 : std::max(panels, rows * columns);
  return sizeof(double) * ((matrices.packed / 2.0 + matrices.full) * rows * (columns + 16) +
                           scratch + per_class * static_cast<double>(classes));
}

struct Needs {
  Footprint matrices;
  double per_class;
};

Needs needs_of(const Problem& problem, std::int64_t classes) {
  Needs needs{footprint(problem, classes), 30 + 4.0 * static_cast<double>(problem.model.size())};

  for (const kernels::Covariate& covariate : problem.model.covariates(one_class(1))) {
    if (covariate.kind == kernels::Covariate::Kind::listed) ++needs.matrices.packed;
  }
  return needs;
}

double available_bytes(const Resources& resources, const mpi::Communicator& ranks) {
  if (resources.memory > 0) return resources.memory;
  return resources.free_memory > 0 ? resources.free_memory : share_of_free_memory(ranks);
}

bool spreads_over(int ranks, std::int64_t classes) {
  constexpr std::int64_t narrowest_block = 48;
  return classes >= narrowest_block * mpi::Grid(ranks, classes).columns();
}

}  // namespace

mpi::Communicator ranks_for(const mpi::Communicator& ranks, std::int64_t classes) {
  return spreads_over(ranks.size(), classes) ? ranks : mpi::Communicator();
}

bool may_spread(std::int64_t classes) { return spreads_over(1, classes); }

NodeClasses classes_for(const Problem& problem) {
  const FitOptions& options = problem.options;
  const bool dense =
      options.dense || options.schedule == Schedule::paper || options.method == Method::mele_zhu;
  return dense ? singleton_classes(problem.model.nodes()) : problem.model.classes();
}

double bytes_per_rank(const Problem& problem, std::int64_t classes, int ranks) {
  const Needs needs = needs_of(problem, classes);
  return bytes_for(needs.matrices, needs.per_class, classes, ranks);
}

double share_of_free_memory(const mpi::Communicator& ranks) {
  constexpr double for_matrices = 0.95;  // the rest is for the graph, the libraries and messages
  const double share =
      kernels::gpu_count() > 0
          ? kernels::free_gpu_memory() / mpi::ranks_on_this_gpu(ranks)
          : std::min(free_host_memory() / ranks.ranks_in_node(), free_address_space());
  return -ranks.max(-for_matrices * share);
}

std::optional<std::string> over_memory_budget(const Problem& problem) {
  // Most laptops and cluster jobs have this much, and it holds 6,500 classes on one rank.
  constexpr double default_budget = 4.0 * (1 << 30);
  const bool stated = problem.resources.memory > 0;
  const double budget = stated ? problem.resources.memory : default_budget;
  const std::int64_t classes = classes_for(problem).count();
  const double needed =
      bytes_per_rank(problem, classes, ranks_for(problem.resources.ranks, classes).size());
  if (needed <= budget) return std::nullopt;
  return fmt::format("VRBEA's matrices would take {} of memory on a rank, above the {} {}",
                     bytes_text(needed), bytes_text(budget),
                     stated ? "of --memory" : "that is allowed without --memory");
}

std::optional<std::string> memory_shortage(const Problem& problem, std::int64_t classes) {
  const mpi::Communicator ranks = ranks_for(problem.resources.ranks, classes);
  const Needs needs = needs_of(problem, classes);
  const auto bytes = [&](int count) {
    return bytes_for(needs.matrices, needs.per_class, classes, count);
  };
  constexpr double always_there = 16 << 20;  // spares small fits the look at the system's files
  if (problem.resources.memory == 0 && bytes(ranks.size()) < always_there) return std::nullopt;
  const double available = available_bytes(problem.resources, ranks);
  if (bytes(ranks.size()) <= available) return std::nullopt;

  constexpr int most_ranks = 1 << 20;
  int enough = ranks.size();
  while (enough < most_ranks && (bytes(enough) > available || !spreads_over(enough, classes))) {
    enough += 1 + enough / 64;
  }
  const std::string advice =
      enough < most_ranks
          ? fmt::format("It would fit on {} ranks with that much each (mpirun -np {}).", enough,
                        enough)
          : "No number of ranks with that much each would do.";
  return fmt::format(
      "mu has {} x {} entries here, and the fit needs {} on {}, but {} is at hand. {} Categorical "
      "covariates in place of continuous ones need far less, and so do the methods mple and "
      "mcmc-mle.",
      classes, classes, bytes_text(bytes(ranks.size())),
      ranks.size() == 1 ? "one rank" : fmt::format("each of {} ranks", ranks.size()),
      bytes_text(available), advice);
}

}  // namespace vrbea::variational
