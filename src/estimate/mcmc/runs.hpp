#pragma once

#include <cstdint>
#include <optional>

#include "estimate/mcmc/importance_sample.hpp"

namespace vrbea::mcmc {

/// The Monte Carlo error to go on to, for each of so many values. Where control variates make it
/// cheap, even the root of the sum of their squared errors stays below what was asked for.
double target_precision(double precision, const Ensemble& chains, Eigen::Index values);

/// The draws at one theta.
struct Run {
  ImportanceSample sample;
  std::optional<Maximum> maximum;  ///< if they settle the estimate
  /// They are many and lie near the observed statistics, but give the likelihood no maximum.
  bool lacks_maximum = false;
};

struct RunSettings {
  double precision;
  Eigen::Index directions;
  double stable_loglik;  ///< of the dyad-independent terms alone
  /// That of the estimate, if a variational fit has given it. It spares the chains the long run
  /// that would estimate it, unless they contradict it.
  Matrix covariance;
};

/// Decides how long the chains run at each theta of a search. Draws go on only while they cannot be
/// told from the observed statistics, so far from the MLE a run is short.
class Runner {
 public:
  Runner(Ensemble& chains, RunSettings settings);

  /// Draws until that settles the estimate or calls for a step. Nothing if a chain runs away.
  std::optional<Run> run(const Vector& theta, const Matrix& basis, int iteration);
  /// Whether the chains keep near the observed network through a further long run at `theta`.
  bool stays_in_mode(const Vector& theta);

  [[nodiscard]] bool is_out_of_work() const { return chains_.work() >= most_work_; }
  /// The proposals of each chain in the last run.
  [[nodiscard]] std::int64_t last_run() const { return last_run_; }
  [[nodiscard]] Runaway last_runaway() const { return last_runaway_; }
  /// Whether the last run that had a maximum saw too little of a small network's extreme graphs.
  [[nodiscard]] bool lacks_visits() const { return lacks_visits_; }

 private:
  bool extend(Draws& draws, std::size_t count);
  [[nodiscard]] Draws no_draws() const;
  [[nodiscard]] double full_size() const;
  [[nodiscard]] bool is_far(const ImportanceSample& sample, double done) const;
  [[nodiscard]] double decay_step(const Maximum& maximum) const;
  [[nodiscard]] double curvature_error(const Maximum& maximum) const;
  double share_done(Run& run, const Vector& theta);
  double share_done_by_controls(Run& run) const;
  double share_of_visits(const ImportanceSample& sample, const Maximum& maximum,
                         const Vector& theta);

  Ensemble& chains_;
  RunSettings settings_;
  double target_precision_;
  std::size_t longest_run_;  ///< beyond it, draws are thinned
  double most_work_;
  std::size_t shortest_;                  ///< run, in draws of a chain
  std::int64_t proposals_;                ///< with which each chain begins a run
  std::int64_t controlled_interval_ = 0;  ///< 0 while draws have no control variates
  std::int64_t last_run_ = 0;
  Runaway last_runaway_ = Runaway::none;
  bool lacks_visits_ = false;
};

}  // namespace vrbea::mcmc
