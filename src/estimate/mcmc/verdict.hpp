#pragma once

#include "estimate/mcmc/search.hpp"

namespace vrbea::mcmc {

/// Gives `fit` the status in which `search` ended, with what happened and what to try. `limits` are
/// those of a LogisticFit.
void give_verdict(Fit& fit, const Search& search, const Graph& graph, const Model& model,
                  const Vector& limits);

}  // namespace vrbea::mcmc
