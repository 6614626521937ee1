#pragma once

#include <functional>

#include "estimate/problem.hpp"

namespace vrbea {

/// Runs `estimator` on rank 0 alone, for work that cannot be spread. An error there is thrown on
/// every rank; the others return a blank Fit. Collective.
Fit fit_at_root(const Problem& problem, const std::function<Fit(const Problem&)>& estimator);

}  // namespace vrbea
