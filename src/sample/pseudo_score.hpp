#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "sample/sparse_score.hpp"
#include "sample/target.hpp"

namespace vrbea {

/// Whether a network has so many nearly independent parts that its statistics are close to normal,
/// and that a sum over one draw of it is close to that sum's mean.
inline bool is_large(const Graph& graph) {
  constexpr std::int64_t least_edges = 1500;
  return graph.edge_count() >= least_edges;
}

/// The score of the pseudolikelihood: the sum over dyads of (tie - its conditional probability)
/// times the change statistics. Its mean under the model is exactly zero, and it follows the
/// statistics closely, so it serves as a control variate for them. So does any part of it that
/// weighs each dyad by something other than the dyad's own tie.
class PseudoScore {
 public:
  /// Nothing unless it is cheap beside a chain's run on networks like `typical`. A dense network
  /// has all its dyads visited, and may have any terms. A sparse one needs a SparseScore.
  static std::optional<PseudoScore> if_cheap(const Target& target, const Graph& typical);

  /// Two parts for each coefficient. Where all dyads are visited, they weigh each by the
  /// probabilities of no tie and of a tie.
  [[nodiscard]] std::size_t size() const { return 2 * target_->model().size(); }
  /// Of one `measure`, in proposals.
  [[nodiscard]] std::int64_t cost() const { return cost_; }

  /// At the target's present coefficients. Unless it is empty, `covariance` gets a row for each
  /// value of the score, with the pseudolikelihood's information in that part. Its mean under the
  /// model is exactly the covariance of that value with the statistics.
  void measure(const DynamicGraph& graph, std::span<double> score,
               std::span<double> covariance = {}) const;

 private:
  PseudoScore(const Target& target, std::int64_t cost, std::optional<SparseScore> sparse = {})
      : target_(&target), cost_(cost), sparse_(std::move(sparse)) {}

  const Target* target_;
  std::int64_t cost_;
  std::optional<SparseScore> sparse_;
};

}  // namespace vrbea
