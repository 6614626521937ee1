#pragma once

#include <span>
#include <vector>

#include "estimate/mcmc/search.hpp"
#include "estimate/mple/pseudolikelihood.hpp"

namespace vrbea::mcmc {

/// The regressions from which a search sets out. Under constraints that keep the count of edges
/// they have an intercept of their own, which the result leaves out. Collective.
Pseudolikelihood starting_regressions(const Graph& graph, const Model& model,
                                      const Workers& workers);

/// `model` at the decays of the MPLE, unless they run to a bound. Collective.
Model at_mple_decays(const Graph& graph, const Model& model, const Workers& workers);

/// From the MPLE, or from `start` unless that is empty or too far from it.
SearchTask plan_search(const Model& model, const Pseudolikelihood& pseudo,
                       std::span<const double> start);

/// Starts the task at a variational estimate instead, with `covariance` unless that is empty.
void start_from(std::span<const double> estimate, std::span<const double> covariance,
                SearchTask& task);

}  // namespace vrbea::mcmc
