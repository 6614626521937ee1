#pragma once

#include <memory>
#include <vector>

#include "estimate/logistic.hpp"
#include "model/model.hpp"
#include "sample/workers.hpp"

namespace vrbea {

/// Which of a model's change statistics make up a regression.
struct Regressors {
  std::vector<Eigen::Index> columns;
  /// Coefficients that are infinite. A dyad whose toggle changes one of their statistics is left
  /// out.
  std::vector<Eigen::Index> fixed;
};

/// The regression of a graph's dyads on their change statistics.
struct DyadDesign {
  std::unique_ptr<Design> design;
  Vector tie_sums;
  bool sampled = false;
};

enum class NonTies { all, sampled_if_many };

/// Equal rows are stored once. If the distinct rows would take more than `most_values` numbers,
/// none is stored, and every pass computes them again. `graph` and `model` must outlive the result,
/// whose passes are collective.
DyadDesign dyad_design(const Graph& graph, const Model& model, const Regressors& regressors,
                       const Workers& workers = {}, NonTies non_ties = NonTies::all,
                       double most_values = 2e7);

}  // namespace vrbea
