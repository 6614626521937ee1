#pragma once

#include <cstdint>
#include <vector>

#include "model/model.hpp"

namespace vrbea {

/// How to sort a model's nodes so that a table can hold what its dyad-independent terms make of a
/// dyad. The table is over pairs of classes, and over whether the two nodes share a group.
struct Stratification {
  using Terms = std::vector<Model::Placed<DyadicTerm>>;

  NodeClasses classes;
  /// The many levels of one `nodematch`, or the many blocks of `blockdiag`. As classes they would
  /// need a table of their number squared. One group if there are no such.
  NodeClasses groups;
  bool only_within_groups = false;  ///< they are blocks
  /// Whether the dyads of each entry of the table are all free or all fixed.
  bool captures_fixed = true;

  Terms captured;  ///< that have one value in each entry
  Terms others;
  Terms binned;  ///< those others whose values the classes follow roughly
};

/// Takes in as many terms as a table can afford; none unless `stratified`.
Stratification stratify(const Model& model, bool stratified);

}  // namespace vrbea
