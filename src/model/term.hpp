#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "kernels/covariate.hpp"
#include "network/dynamic_graph.hpp"

namespace vrbea {

/// The subgraphs whose counts the mean-field and the corrected objective are written in.
enum class Subgraph { two_star, triangle };

/// The weight of an edge with so many shared partners, for any count from 0.
using PartnerWeight = std::function<double(Node)>;

/// The forms in which a dependent statistic can be written. A term gives those that it has, and a
/// variational objective takes the terms that have its form.
struct Dependence {
  std::optional<Subgraph> subgraph;  ///< of which it is the count
  /// For a sum over edges of a function of their shared partners: the cluster objective's form.
  PartnerWeight partner_weight;
  /// Whether it ties together only the two arcs of a pair of nodes, which leaves the likelihood
  /// exact.
  bool within_pair = false;

  /// Whether only a network without triangles has the statistic 0.
  [[nodiscard]] bool counts_every_triangle() const {
    return partner_weight && partner_weight(0) == 0 && partner_weight(1) > 0 &&
           partner_weight(2) > 0;
  }
};

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

struct Coefficient {
  std::string name;                      ///< as ergm names it
  std::optional<Dependence> dependence;  ///< nothing if it ties no dyads together
  /// No graph on these nodes has a statistic outside [lowest, highest].
  double lowest;
  double highest;
  std::optional<double> offset;  ///< the value at which it is held, which may be infinite
  /// If it is the decay of a curved term: the value at which the model has that term. The term's
  /// own coefficient is the one before, and this one's statistic is that one's derivative by the
  /// decay.
  std::optional<double> decay;

  /// The finite number by which chains and regressions weigh the statistic when the parameter is
  /// `value`. A decay acts through its term instead.
  [[nodiscard]] double weight_at(double value) const {
    constexpr double practically_infinite =
        50;  // times a change of 1 or more, exp() loses all else
    if (decay) return 0;
    if (!std::isinf(value)) return value;
    return dependence ? std::copysign(practically_infinite, value) : 0;  // its dyads are fixed
  }
  [[nodiscard]] bool dyad_independent() const { return !dependence; }
  [[nodiscard]] std::optional<Subgraph> subgraph() const {
    return dependence ? dependence->subgraph : std::nullopt;
  }
};

/// A term that is a sum over edges of values that no other edge affects.
class DyadicTerm {
 public:
  virtual ~DyadicTerm() = default;

  [[nodiscard]] const std::vector<Coefficient>& coefficients() const { return coefficients_; }
  /// Adds the values of each of `dyads` to `sums`, which has a place per coefficient.
  virtual void add(std::span<const Edge> dyads, double* sums) const = 0;
  /// A code per node, from 0, that is equal for nodes that the term cannot tell apart. Empty if it
  /// tells none apart.
  [[nodiscard]] virtual std::span<const std::int32_t> node_codes() const { return {}; }
  /// The same values as `add` gives, a Covariate per coefficient, among the nodes `nodes`. A term
  /// may give none, and then the kernels store its values. Only undirected models ask.
  [[nodiscard]] virtual std::vector<kernels::Covariate> covariates(
      std::span<const Node> /*nodes*/) const {
    return {};
  }

 protected:
  void add_coefficient(std::string name, double lowest, double highest) {
    coefficients_.push_back({std::move(name), std::nullopt, lowest, highest});
  }

 private:
  std::vector<Coefficient> coefficients_;
};

/// How much of a dyad's surroundings a change statistic looks at. Each includes those before it.
enum class NeighbourhoodDepth { degrees, partner_count, partners, three_steps };

/// A dyad whose toggle is being weighed, with what the terms share. The graph may hold the edge or
/// not; the degrees leave it out.
struct Dyad {
  Node i;
  Node j;
  Node present;          ///< 1 or 0
  Node degree_i;         ///< its out-degree, if the graph is directed
  Node degree_j;         ///< its in-degree
  Node partner_count;    ///< of two-paths from i to j; from NeighbourhoodDepth::partner_count on
  const Node* partners;  ///< from NeighbourhoodDepth::partners on
  /// If set, the ends are too far apart for any term of the model to see from one to the other.
  /// Then i and j only stand for nodes like them, and may even be the same.
  bool far_apart = false;
  bool reciprocated = false;  ///< a directed graph has the arc j -> i
};

struct NamedStatistics {
  std::vector<std::string> names;
  std::vector<double> values;
};

/// Which way a statistic can move when an edge is added.
enum class Monotonicity { none, increasing, decreasing };

/// A term with one coefficient, which ties dyads together.
class DependentTerm {
 public:
  struct Traits {
    NeighbourhoodDepth depth;
    /// Whether the change statistic of a far-apart dyad varies with its degrees or, in an
    /// undirected graph, is other than 0.
    bool uses_degrees;
    /// `none` is always safe, but slows the chains when the coefficient is extreme.
    Monotonicity monotonicity;
  };

  virtual ~DependentTerm() = default;

  [[nodiscard]] const Coefficient& coefficient() const { return coefficient_; }
  [[nodiscard]] const Traits& traits() const { return traits_; }

  [[nodiscard]] virtual double count(const Graph& graph) const = 0;
  /// The statistic with the edge less the statistic without it.
  [[nodiscard]] virtual double change(const DynamicGraph& graph, const Dyad& dyad) const = 0;
  /// As for a DyadicTerm.
  [[nodiscard]] virtual std::span<const std::int32_t> node_codes() const { return {}; }
  /// A code per node for whatever else of `graph` a far-apart dyad's change statistic depends on,
  /// beside the degrees and the node codes of its ends. Empty if there is nothing.
  [[nodiscard]] virtual std::vector<std::int32_t> neighbourhood_codes(
      const Graph& /*graph*/) const {
    return {};
  }
  /// Whether the term's weights have levelled off at nearly all the counts of `graph`.
  [[nodiscard]] virtual bool saturated(const Graph& /*graph*/) const { return false; }
  /// Whether it is the same in all graphs that have the same degrees at the tails of their edges,
  /// at the heads, or at both.
  [[nodiscard]] virtual bool follows_from_degrees(bool /*tails*/, bool /*heads*/) const {
    return false;
  }

  // Only the two statistics of a curved term have these.
  [[nodiscard]] virtual std::shared_ptr<const DependentTerm> at_decay(double /*decay*/) const {
    return nullptr;
  }
  /// The counts that it weighs, with ergm's names.
  [[nodiscard]] virtual NamedStatistics weighed_counts(const Graph& /*graph*/) const { return {}; }

 protected:
  /// For the constructor to call.
  void describe(Coefficient coefficient, Traits traits) {
    coefficient_ = std::move(coefficient);
    traits_ = traits;
  }

 private:
  Coefficient coefficient_{};
  Traits traits_{};
};

/// Describes the dyad (i, j) as far as `depth` asks. `scratch` has room for a node's neighbours.
[[gnu::always_inline]] inline Dyad describe_dyad(const DynamicGraph& graph, Node i, Node j,
                                                 bool present, NeighbourhoodDepth depth,
                                                 Node* scratch) {
  const Node own = present ? 1 : 0;
  Dyad dyad{i, j, own, graph.degree(i) - own, graph.degree(j, Side::in) - own, 0, scratch};
  dyad.reciprocated = graph.directed() && graph.has_edge(j, i);
  if (depth == NeighbourhoodDepth::partner_count) dyad.partner_count = graph.count_partners(i, j);
  if (depth >= NeighbourhoodDepth::partners)
    dyad.partner_count = graph.list_partners(i, j, scratch);
  return dyad;
}

}  // namespace vrbea
