#pragma once

#include <functional>
#include <string>
#include <vector>

#include "estimate/checkpoints.hpp"
#include "estimate/fit.hpp"
#include "estimate/options.hpp"
#include "model/model.hpp"
#include "mpi/communicator.hpp"
#include "network/graph.hpp"
#include "sample/workers.hpp"
#include "support/monitor.hpp"

namespace vrbea {

using MuSink =
    std::function<void(const mpi::Communicator&, const NodeClasses&, const StreamedMatrix&)>;

/// The means that a fit may use. None changes an estimator's result.
struct Resources {
  /// The ranks that run the fit together. Each calls it alike. Rank 0 gets the Fit, and the
  /// others at least its status.
  mpi::Communicator ranks;
  int threads = 1;
  Monitor monitor;
  /// The bytes that the user allows one rank, or 0. `auto` takes them into its choice.
  double memory = 0;
  /// Without those, a fit that needs more than this is refused; 0 measures it for each fit.
  double free_memory = 0;
  Checkpoints* checkpoints = nullptr;
  /// If set, a variational estimator calls it with the fitted mu, on all the ranks that hold it.
  MuSink take_mu;
  /// If set, it is told at once of means that lie idle.
  std::function<void(const std::string&)> warn;
};

/// What an estimator is given. Estimators work, and return their Fit, on the natural scale.
struct Problem {
  const Graph& graph;
  const Model& model;
  const FitOptions& options;  ///< settled
  const Resources& resources;
  std::vector<double> observed;
  std::vector<double> start;   ///< natural; empty lets the estimator choose
  Journal* journal = nullptr;  ///< the checkpoints of MPLE and MCMC-MLE

  [[nodiscard]] Workers workers() const {
    return {resources.ranks, resources.threads, resources.monitor, journal};
  }
  /// The same with another model of the same size, which must outlive the result.
  [[nodiscard]] Problem with(const Model& other) const {
    return {graph, other, options, resources, other.statistics(graph), start, journal};
  }
  /// A Fit by `method` with its names and statistics, and every other number missing.
  [[nodiscard]] Fit blank_fit(Method method) const;
};

}  // namespace vrbea
