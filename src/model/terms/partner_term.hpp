#pragma once

#include <string>

#include "model/terms/weights.hpp"

namespace vrbea::terms {

/// The pairs of nodes that a statistic sums over.
enum class Pairs { edges, all, non_edges };

/// The sum over pairs of a weight of the number of partners that they share. In a bipartite network
/// the pairs lie within the modes that the request counts.
struct PartnerStatistic {
  std::string name;
  Pairs pairs;
  PartnerWeight weight;  ///< never negative
  PartnerType type = PartnerType::otp;
  std::optional<double> decay;  ///< if the weights are geometric
  std::optional<CurvedPart> curved;
};

AnyTerm partner_term(const TermRequest& request, const PartnerStatistic& statistic);

}  // namespace vrbea::terms
