#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sample/proposals/strata.hpp"

namespace vrbea {

/// Draws the other end of a dyad from a given node, in proportion to the probabilities of Strata.
class RowStrata {
 public:
  /// `strata` must outlive it.
  explicit RowStrata(const Strata& strata);

  /// Takes up the strata's present probabilities.
  void update();

  /// All nodes, group after group.
  [[nodiscard]] std::span<const Node> nodes() const { return by_group_; }

  /// A node, or i itself for none.
  [[nodiscard]] Node draw(Node i, FastRandom& random) const {
    const Part& part = parts_[part_of_[i]];
    if (part.scale == 0) return i;
    const std::size_t choice = part.first_in_group + part.choice.draw(random);
    const bool within = choice < part.last_in_group;
    const NodeRange range =
        within ? parts_[choice].nodes : classes_[class_choices_[part.node_class].draw(random)];
    std::uint64_t bits = random.bits();
    return (within ? by_group_ : by_class_)[range.first + take_choice(bits, range.size())];
  }
  void prefetch(Node j) const { strata_.prefetch(j); }
  /// That a draw from i gives j.
  [[nodiscard]] double probability(Node i, Node j) const {
    return strata_.cell(i, j).probability * parts_[part_of_[i]].scale;
  }

 private:
  /// The nodes of one class in one group.
  struct Part {
    NodeRange nodes;  ///< of `by_group_`
    std::int32_t node_class;
    std::size_t first_in_group;  ///< among the parts
    std::size_t last_in_group;
    AliasTable choice;  ///< among those parts, and last of a whole class
    double scale =
        0;  ///< one over the sum of its row of the strata's probabilities, if that has any
  };

  const Strata& strata_;
  std::vector<Node> by_group_;  ///< and within that by class
  std::vector<Node> by_class_;
  std::vector<std::uint32_t> part_of_;
  std::vector<Part> parts_;
  std::vector<NodeRange> classes_;  ///< of `by_class_`
  std::vector<AliasTable> class_choices_;
};

}  // namespace vrbea
