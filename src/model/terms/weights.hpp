#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/term_request.hpp"
#include "network/counts.hpp"

namespace vrbea::terms {

/// One of the two statistics of a curved term.
struct CurvedPart {
  bool derivative;    ///< by the decay, of the other
  std::string stem;   ///< of the names of the counts, as in "esp#1"
  Node least_counts;  ///< that are shown, even if the last are 0

  [[nodiscard]] NamedStatistics named(Histogram histogram) const;
  /// Its coefficient has no bound that holds at every decay, but 0 for the weighted statistic.
  void set_decay(Coefficient& coefficient, double decay) const;
};

/// What a term gives to each count of neighbours or of shared partners.
struct Weights {
  /// For the counts from 0 to `most`.
  Weights(Node most, const std::function<double(Node)>& weight_of);
  /// With r = 1 - exp(-decay), a count of k weighs exp(decay) (1 - r^k) = 1 + r + ... + r^(k-1).
  static Weights geometric(Node most, double decay);
  static Weights curved(Node most, double decay, const CurvedPart& part);

  [[nodiscard]] double weigh(const Histogram& histogram) const;
  [[nodiscard]] Monotonicity monotonicity() const;
  /// Whether geometric weights have levelled off at nearly all these counts.
  [[nodiscard]] bool saturated(const Histogram& histogram) const;
  /// Whether a bound on their sum can be told from what is near it. With a decay above 0 only the
  /// complete graph is at the bound, though others round to it.
  [[nodiscard]] bool has_sharp_bound() const { return decay.value_or(0) == 0; }

  std::vector<double> weight;   ///< of k
  std::vector<double> gain;     ///< from k to k + 1
  std::optional<double> decay;  ///< if they are geometric
};

/// The geometric weight of any count: the cluster objective's series does not end at the nodes.
PartnerWeight geometric_weight(double decay);
PartnerWeight curved_weight(double decay, const CurvedPart& part);

/// The argument `decay`: the value to keep if the term has `fixed=TRUE`, and else that to start
/// from.
double decay_of(const TermRequest& request);
/// Both parts of the curved term whose counts go up to `most`.
std::array<CurvedPart, 2> curved_parts(const TermRequest& request, const std::string& stem,
                                       Node most);

}  // namespace vrbea::terms
