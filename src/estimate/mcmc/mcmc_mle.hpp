#pragma once

#include "estimate/problem.hpp"

namespace vrbea {

/// Maximum likelihood by Markov chain Monte Carlo.
Fit fit_mcmc_mle(const Problem& problem);

}  // namespace vrbea
