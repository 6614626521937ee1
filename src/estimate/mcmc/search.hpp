#pragma once

#include <optional>

#include "estimate/fit.hpp"
#include "estimate/mcmc/runs.hpp"

namespace vrbea::mcmc {

/// Its vectors hold a curved term's decay, and its matrices are those of the touching model.
struct SearchTask {
  Vector start;
  Vector stable;         ///< coefficients under which no chain runs away
  double stable_loglik;  ///< as in RunSettings
  Matrix basis;          ///< the free directions, in rough standard errors
  /// Used in place of `start` if chains run away from that at once. May be empty.
  Vector second_start;
  Matrix covariance;  ///< as in RunSettings
};

struct Search {
  enum class End { converged, ran_away, stuck, out_of_work, decay_at_bound };
  End end = End::out_of_work;
  Vector theta;
  std::optional<Maximum> maximum;  ///< if converged. Its covariance is that of `theta`.
  double effective_size = missing;
  double r_hat = missing;
  double distance = missing;  ///< of the observed statistics from the last draws
  int iterations = 0;
  int runaways = 0;
  Runaway last_runaway = Runaway::none;
  bool lacks_visits = false;           ///< to a small network's empty or complete graph
  bool left_start = false;             ///< for `second_start`
  std::int64_t last_run = 0;           ///< the proposals of each chain at the last coefficients
  Eigen::Index bounded_decay = 0;      ///< its place, if that ended the search
  std::vector<Eigen::Index> constant;  ///< the free statistics that the last run never changed
  Trace trace;
  Trace draws;  ///< as in a Fit
};

/// Newton-Raphson on the simulated score and information, within a trust region. The last run is
/// taken to its maximum.
Search search_for_mle(Ensemble& chains, const SearchTask& task, double precision);

}  // namespace vrbea::mcmc
