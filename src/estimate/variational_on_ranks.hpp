#pragma once

#include "estimate/problem.hpp"

namespace vrbea {

/// A variational fit on all the ranks if its matrices are worth spreading, and else on rank 0,
/// which in either case gets the Fit. An error there is an error on all. Collective.
Fit fit_variational_on_ranks(const Problem& problem);

}  // namespace vrbea
