#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sample/target.hpp"

namespace vrbea {

/// A PseudoScore that visits only the dyads that are near. The others are counted by their strata
/// and by the degrees of their ends. Its first part is from the dyads with neither a shared partner
/// nor a reverse arc, and its second from the rest.
class SparseScore {
 public:
  /// Whether those two say all about a far-apart dyad.
  static bool takes(const Target& target, const Graph& typical);
  /// Of one `add`, in proposals.
  static std::int64_t cost(const Target& target, const Graph& typical);

  explicit SparseScore(const Target& target);

  void add(const DynamicGraph& graph, std::span<double> score, std::span<double> covariance) const;

 private:
  class PartSums;

  template <class Visit>
  void for_each_near_dyad(const DynamicGraph& graph, const Visit& visit) const;
  /// `changes` has a place per dependent term. Most models have one, and its loops then vanish.
  template <std::size_t Terms>
  void add_with(std::span<double, Terms> changes, const DynamicGraph& graph,
                std::span<double> score, std::span<double> covariance) const;
  /// The dyads of each block of `classes`: those between groups, and those within.
  [[nodiscard]] std::array<std::vector<std::int64_t>, 2> dyads_by_block(
      const NodeClasses& classes) const;

  const Target* target_;
  SampleSpace all_dyads_;
  NodeClasses classes_;                    ///< that strata and dependent terms tell apart
  std::vector<std::vector<Node>> groups_;  ///< the nodes of each, if there are several
  std::array<std::vector<std::int64_t>, 2> dyads_of_classes_;  ///< unless degrees split them
  std::vector<double>
      values_;  ///< of the dyadic terms in each stratum, with a place per coefficient
};

}  // namespace vrbea
