#pragma once

#include <optional>
#include <vector>

#include "estimate/mcmc/search.hpp"

namespace vrbea::mcmc {

struct Loglik {
  double value;
  double error;  ///< its Monte Carlo standard error
};

/// Coefficients at which the log-likelihood is known, and the infinite ones of the estimate.
struct PathStart {
  Vector theta;
  double loglik;
  /// Per coefficient, whether it is infinite at the end of the path and not at its start.
  std::vector<bool> runs_off;
};

/// The log-likelihood at the estimate of `search`, from that at `start` and the integral of the
/// score along a path between them. Nothing if a chain runs away on the path, or fails to mix.
std::optional<Loglik> sample_path(Ensemble& chains, const PathStart& start, const Search& search,
                                  double precision);

}  // namespace vrbea::mcmc
