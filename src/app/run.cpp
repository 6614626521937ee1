#include "app/run.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <utility>

#include <fmt/format.h>

#include "estimate/estimate.hpp"
#include "estimate/mple/mple.hpp"
#include "kernels/runtime.hpp"
#include "model/names.hpp"
#include "mpi/cores.hpp"
#include "sample/pseudo_score.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace vrbea::app {
namespace {

/// A thread's stack and its own heap map up to 136 MiB. Under `ulimit -v`, this leaves about half
/// of the address space to the data.
constexpr double address_space_per_thread = 256 << 20;

/// A container's quota limits the time of its cores, and leaves all the machine's in sight.
double cores_in_quota() {
  std::ifstream limit("/sys/fs/cgroup/cpu.max");
  double quota = 0;
  double period = 0;
  return limit >> quota >> period && period > 0 ? std::ceil(quota / period) : HUGE_VAL;
}

int thread_count(int asked, const mpi::Communicator& ranks) {
  if (asked > 0) return asked;
  double threads =
      std::min<double>(mpi::share_of_cores(ranks), cores_in_quota() / ranks.ranks_in_node());
  threads = std::min(threads, free_address_space() / address_space_per_thread);
  for (const char* name : {"OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"}) {
    if (const char* text = std::getenv(name)) {
      threads = std::min(threads, parse_number(text).value_or(threads));
    }
  }
  return static_cast<int>(std::max(threads, 1.0));
}

}  // namespace

int start_threads(int asked, const mpi::Communicator& ranks) {
  const int threads = thread_count(asked, ranks);
  kernels::start_runtime(threads, ranks.rank_in_node());
  return threads;
}

TimedFit fit(const Graph& graph, const Model& model, const FitOptions& options,
             Resources resources) {
  resources.threads = start_threads(resources.threads, resources.ranks);
  const Stopwatch clock;
  return {estimate(graph, model, options, resources), clock.seconds(), resources.threads};
}

std::vector<double> given_coefficients(const Model& model, const FitOptions& options,
                                       const std::string& source) {
  std::vector<double> theta = ParameterMap(model, options.scale).natural(options.start, source);
  if (theta.empty()) {
    throw InputError(fmt::format("{} must give the model's coefficients: {}.", source,
                                 listed(coefficient_names(model))));
  }
  for (std::size_t a = 0; a < theta.size(); ++a) {
    if (std::isfinite(theta[a])) continue;
    throw InputError(
        fmt::format("the coefficient of {} is not finite.", model.coefficients()[a].name));
  }
  return theta;
}

std::vector<double> fitted_coefficients(const Model& model, const Graph& observed, const Fit& fit,
                                        const std::string& path) {
  if (fit.estimate.size() != model.size()) {
    throw InputError(fmt::format(
        "{} is damaged: its estimate has {} values, but the model has {} coefficients: {}.", path,
        fit.estimate.size(), model.size(), listed(coefficient_names(model))));
  }
  const std::vector<double> theta = ParameterMap(model, fit.scale).natural(fit.estimate);
  for (std::size_t a = 0; a < theta.size(); ++a) {
    if (!std::isnan(theta[a])) continue;
    throw InputError(fmt::format("{} has no estimate of {}, so nothing can be simulated. {}", path,
                                 fit.names[a], fit.message));
  }
  return finite_coefficients(observed, model, theta);
}

std::int64_t simulate(const Model& model, const std::vector<double>& theta, Simulation draws,
                      const std::function<void(std::int64_t, const Graph&)>& take) {
  if (model.nodes() < 2) throw InputError("a network needs two nodes or more.");
  draws.threads = thread_count(draws.threads, draws.ranks);
  return draw_graphs(model, theta, draws, take);
}

std::int64_t simulate(const Model& model, const FitOptions& options, const std::string& source,
                      Simulation draws,
                      const std::function<void(std::int64_t, const Graph&)>& take) {
  draws.seed = options.seed;
  return simulate(model, given_coefficients(model, options, source), std::move(draws), take);
}

int usual_gof_chains(const Graph& observed, const Simulation& draws) {
  return is_large(observed) && draws.burn_in == 0 ? static_cast<int>(McmcSettings{}.chains)
                                                  : draws.count;
}

GoodnessOfFit check_fit(const Graph& observed, const Model& model, const std::vector<double>& theta,
                        Simulation draws) {
  draws.threads = thread_count(draws.threads, draws.ranks);
  return goodness_of_fit(observed, model, theta, draws);
}

}  // namespace vrbea::app
