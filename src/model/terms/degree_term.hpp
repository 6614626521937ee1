#pragma once

#include <optional>
#include <string>

#include "model/terms/groups.hpp"
#include "model/terms/weights.hpp"

namespace vrbea::terms {

/// How a degree term uses an attribute.
struct DegreeGroups {
  Groups groups;
  /// The one whose nodes it counts. Without it, it counts all nodes, but only the edges within a
  /// group: ergm's homophily.
  std::optional<std::int32_t> group;
};

/// The sum over the request's nodes of a weight of their degree: the in- or the out-degree if the
/// request's ends say so, and else all their edges.
struct DegreeStatistic {
  std::string name;
  std::function<double(Node)> weight;  ///< never negative
  std::optional<DegreeGroups> by;
  Dependence dependence;
  std::optional<double> decay;  ///< if the weights are geometric
  /// How far its greatest value is from that of every node at its greatest weight.
  double out_of_reach = 0;
  std::optional<CurvedPart> curved;
};

AnyTerm degree_term(const TermRequest& request, const DegreeStatistic& statistic);
/// The count of k-stars.
AnyTerm stars(const TermRequest& request, std::string name, Node k);

}  // namespace vrbea::terms
