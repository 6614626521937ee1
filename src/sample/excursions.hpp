#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "sample/proposals/proposal.hpp"

namespace vrbea {

class Target;

/// The positions, among the model's dependent terms, of those whose coefficients are beyond
/// `threshold` in size. Empty if single toggles join all the networks that they favour: so it is
/// where all of them favour adding edges, or all removing them.
std::vector<std::size_t> barrier_terms(const Model& model, std::span<const double> theta,
                                       double threshold);

/// Compound moves between networks that have the same statistics of the target's barrier terms.
///
/// A Metropolis-Hastings walk has, in place of those terms, a mild penalty on the distance from
/// their present values. One move lasts until the walk is back at these values, and is undone if
/// that takes too long. A path and its reverse are equally long, so the move is reversible under
/// the target, whatever the penalty and the limit.
class Excursions {
 public:
  /// `target` must outlive it.
  explicit Excursions(const Target& target);

  /// Makes `moves` moves, and returns the proposals that they took. The first call at new
  /// coefficients also tunes the penalty.
  std::int64_t run(DynamicGraph& graph, FastRandom& random, std::int64_t moves);

  /// What the last `run` added to the statistic of each dependent term.
  [[nodiscard]] std::span<const double> changes() const { return total_; }

  /// Nothing until it has been tuned at the present coefficients.
  [[nodiscard]] std::optional<double> penalty() const;
  /// Takes the place of that tuning.
  void set_penalty(double penalty);

 private:
  std::int64_t tune(DynamicGraph& graph, FastRandom& random);
  std::int64_t move(DynamicGraph& graph, FastRandom& random);
  void step(DynamicGraph& graph, FastRandom& random);
  void undo(DynamicGraph& graph) const;

  const Target* target_;
  std::int64_t tuned_for_ = -1;  ///< the target's revision
  double penalty_ = 0;
  double distance_ = 0;  ///< of the barrier terms from where the move began
  std::vector<Toggle> path_;
  // For each dependent term:
  std::vector<bool> is_barrier_;
  std::vector<double> proposed_;  ///< the change by the toggle that is being weighed
  std::vector<double> offset_;    ///< the change along `path_`
  std::vector<double> total_;

  std::vector<Node> partners_;
  std::vector<double> scratch_;
};

}  // namespace vrbea
