#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <future>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "estimate/problem.hpp"
#include "study/models.hpp"
#include "study/plan.hpp"
#include "study/results.hpp"

namespace vrbea::study {

/// The names of the coefficients of the plan's model, but its offsets. Throws an InputError if the
/// model does not suit the plan's nodes, sizes, truths, scale or estimators.
std::vector<std::string> checked_terms(const Plan& plan);

/// Runs batches of a plan's fits. Every random number is keyed by the seed, the size, the truth's
/// values and the replication. So a fit's result depends neither on who runs it, nor on when, nor
/// on what else its batch or the plan holds.
class Replicator {
 public:
  /// Fits of one cell, in rising order.
  using Fits = std::span<const std::int64_t>;
  using Submit = std::function<void(Outcome)>;

  Replicator(const Plan& plan, std::vector<std::string> terms, Resources resources)
      : plan_(plan), terms_(std::move(terms)), resources_(std::move(resources)) {}
  ~Replicator();

  /// Submits the outcome of each fit. Those of Algorithm 1 and of Mele and Zhu advance together,
  /// and others run one by one. Meanwhile a thread draws the networks of `upcoming`, which must be
  /// a later batch of this Replicator's.
  ///
  /// An error that the same fit would meet again becomes the ending `failed`. A failure of the
  /// machine, such as a lack of memory or a bad GPU, leaves it `not_run`. Both have a message.
  void run(Fits fits, const Submit& submit, Fits upcoming = {});

 private:
  struct Sample : Observation {
    bool settled;  ///< the chain that drew it
    double seconds;
  };
  using Samples = std::map<std::int64_t, Sample>;  ///< by the number of the network

  [[nodiscard]] Sample draw(std::int64_t fit, const Monitor& monitor) const;
  void draw_ahead(Fits fits);
  /// Networks are kept, because the next batch most often has the same ones.
  void keep_networks_of(Fits fits);
  const Sample& network_for(Outcome& outcome);
  void run_together(Fits fits, const Submit& submit);

  const Plan& plan_;
  std::vector<std::string> terms_;
  Resources resources_;
  Samples samples_;
  std::atomic<bool> abandon_draws_ = false;
  std::int64_t first_drawn_ahead_ = 0;
  std::future<Samples> drawing_;
};

}  // namespace vrbea::study
