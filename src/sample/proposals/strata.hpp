#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "sample/proposals/alias_table.hpp"
#include "sample/proposals/stratification.hpp"

namespace vrbea {

/// Draws dyads about as often as the model's dyad-independent terms make them ties. A stratum is
/// the dyads between two classes of a Stratification that lie within its groups, or those that do
/// not. With a single one, every dyad is as likely as any other, which is the tie/no-tie proposal.
class Strata {
 public:
  /// What all dyads of a stratum share.
  struct Cell {
    double probability;  ///< that a draw gives one particular dyad
    double odds;         ///< exp(theta . change), over the terms that are captured
  };
  static constexpr std::int32_t none = -1;

  Strata(const Model& model, bool stratified);

  /// Sets the tables for the coefficients `theta`, and a network of about `edges` edges.
  void set_parameters(std::span<const double> theta, double edges);

  [[nodiscard]] const Stratification& stratification() const { return by_; }
  /// The dyadic terms that `Cell::odds` leaves out.
  [[nodiscard]] const Stratification::Terms& other_terms() const { return by_.others; }

  [[nodiscard]] std::size_t count() const { return strata_.size(); }
  [[nodiscard]] Edge example(std::size_t stratum) const { return strata_[stratum].example; }
  /// That of a dyad between the classes of i and j; `none` if it has no free dyad.
  [[nodiscard]] std::int32_t stratum_of(Node i, Node j, bool within_group) const {
    return stratum_at_[place_of(labels_[i].node_class, labels_[j].node_class, within_group)];
  }
  void prefetch(Node i) const { __builtin_prefetch(&labels_[i]); }
  [[nodiscard]] bool share_group(Node i, Node j) const {
    return labels_[i].group == labels_[j].group;
  }

  [[nodiscard]] const Cell& cell(Node i, Node j, bool within_group) const {
    return cells_[place_of(labels_[i].node_class, labels_[j].node_class, within_group)];
  }
  [[nodiscard]] const Cell& cell(Node i, Node j) const { return cell(i, j, share_group(i, j)); }

  /// A dyad, which may be a fixed one.
  [[nodiscard]] Edge draw(FastRandom& random) const {
    const Pair& pair = pairs_[aliases_.draw(random)];
    std::uint64_t bits = random.bits();
    const auto first = static_cast<Node>(pair.first + take_choice(bits, pair.first_size));
    auto second = static_cast<Node>(pair.second + take_choice(bits, pair.second_size));
    second += pair.first == pair.second && second >= first ? 1 : 0;
    return {members_[first], members_[second]};
  }

 private:
  struct Label {
    std::int32_t node_class;
    std::int32_t group;
  };
  /// Two ranges of `members_` that have dyads: whole classes, or their parts in one group. Within
  /// one range, the second node is drawn from the others.
  struct Pair {
    Node first, first_size, second, second_size;
    std::int32_t stratum;
  };
  struct Stratum {
    Edge example;
    std::size_t first_pair;
    double dyads;  ///< of its pairs. Those of whole classes hold dyads within groups too.
  };

  [[nodiscard]] std::size_t place_of(std::size_t a, std::size_t b, bool within_group) const {
    return static_cast<std::size_t>(!within_group) * between_groups_ + a * class_count_ + b;
  }
  void add_pair(const SampleSpace& space, NodeRange first, NodeRange second, bool within_group);
  [[nodiscard]] double dyads_of(const Pair& pair) const;
  [[nodiscard]] double binned_odds(const Pair& pair, std::span<const double> theta,
                                   double* scratch) const;

  bool directed_;
  Stratification by_;
  std::size_t class_count_;
  std::size_t between_groups_;  ///< where that half of the tables begins
  std::vector<Label> labels_;
  std::vector<Node> members_;  ///< the nodes by class, and within that by group
  std::vector<Pair> pairs_;
  AliasTable aliases_;
  std::vector<Stratum> strata_;
  std::vector<std::int32_t> stratum_at_;
  std::vector<Cell> cells_;
};

/// theta . change over `terms` at one dyad. `scratch` has a 0 per coefficient, and keeps them.
inline double dyadic_logit(std::span<const Model::Placed<DyadicTerm>> terms, Edge dyad,
                           std::span<const double> theta, double* scratch) {
  if (terms.empty()) return 0;
  for (const auto& [term, place] : terms) term->add({&dyad, 1}, scratch + place);
  double sum = 0;
  for (std::size_t a = terms.front().place; a < theta.size(); ++a) {
    sum += theta[a] * scratch[a];
    scratch[a] = 0;
  }
  return sum;
}

}  // namespace vrbea
