#pragma once

#include <vector>

#include "estimate/problem.hpp"

namespace vrbea {

/// What a variational fit gives the chains. Either may be empty.
struct VariationalStart {
  std::vector<double> estimate;
  std::vector<double> covariance;  ///< if it is trusted
};

/// Maximum likelihood by Markov chain Monte Carlo, where it is not known exactly. Every rank gets
/// the same Fit.
Fit fit_mcmc_mle(const Problem& problem, const VariationalStart& variational = {});

}  // namespace vrbea
