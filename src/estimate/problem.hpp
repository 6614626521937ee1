#pragma once

#include <vector>

#include "estimate/fit.hpp"
#include "estimate/options.hpp"
#include "model/model.hpp"
#include "mpi/group.hpp"
#include "network/graph.hpp"
#include "support/progress.hpp"

namespace vrbea {

/// The means that a fit may use. None of them changes its result.
struct Resources {
  /// The ranks that run the fit together. Each calls it alike, and each gets the same Fit.
  mpi::Group ranks;
  int threads = 1;
  Progress progress;
};

/// What an estimator is given. Estimators work, and return their Fit, on the natural scale.
struct Problem {
  const Graph& graph;
  const Model& model;
  const FitOptions& options;  ///< settled
  const Resources& resources;
  std::vector<double> observed;
  std::vector<double> start;  ///< natural; empty lets the estimator choose

  /// A Fit by `method` with its names and statistics, and every other number missing.
  [[nodiscard]] Fit blank_fit(Method method) const;
};

}  // namespace vrbea
