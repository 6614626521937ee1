#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "model/model.hpp"
#include "network/counts.hpp"
#include "sample/proposals/directed.hpp"
#include "sample/proposals/imputation.hpp"
#include "sample/proposals/node_sweep.hpp"
#include "sample/proposals/rewiring.hpp"
#include "sample/proposals/triadic.hpp"

namespace vrbea {

/// How a chain proposes the edges that it may add.
struct Proposals {
  bool stratified = true;
  /// The share of them that close a two-path; below 1. Unset, it follows the coefficients.
  std::optional<double> triadic;
  DynamicGraph::Rows rows = DynamicGraph::Rows::automatic;
  /// A dependent coefficient of this size may be a barrier: one step in 400 climbs it.
  double barrier = 6;
  /// The share that return an arc. Unset, it follows the coefficients.
  std::optional<double> reciprocal;
  /// Whether to sweep the nodes in turn. Unset, a chain does if its graph outgrows the cache and
  /// its degrees are even.
  std::optional<bool> sweep;
};

/// Those shares at the present coefficients.
struct Mixture {
  double triadic = 0;
  PartnerType partner = PartnerType::otp;  ///< of the two-paths that are closed
  double reciprocal = 0;
};

/// The distribution that chains sample, with the tables of their proposals. Chains share it.
class Target {
 public:
  using AnyProposal = std::variant<TieNoTie, Triadic, Directed, Imputation>;

  /// With `given`, the distribution is that of the missing dyads, given the others of that graph.
  explicit Target(const Model& model, const Proposals& proposals = {},
                  const Graph* given = nullptr);
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  ~Target() = default;

  /// Sets the natural coefficients, which must be finite, and the decays among them. `edges` is a
  /// guess at a typical count, and affects only the speed.
  void set_parameters(std::span<const double> theta, double edges);

  /// At the present decays.
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Proposals& proposals() const { return proposals_; }
  [[nodiscard]] const Strata& strata() const { return strata_; }
  /// Null unless the distribution is conditional.
  [[nodiscard]] const MissingDyads* missing() const { return missing_ ? &*missing_ : nullptr; }
  /// The weights of the model's statistics.
  [[nodiscard]] std::span<const double> theta() const { return theta_; }
  /// Of toggles, for the present coefficients.
  [[nodiscard]] AnyProposal proposal() const;
  /// Whether a chain at `graph` does better with the same, node by node.
  [[nodiscard]] bool prefers_sweep(const DynamicGraph& graph) const;
  /// If it may: an order for about so many proposals, and the proposal that follows it.
  [[nodiscard]] bool can_sweep() const { return rows_.has_value(); }
  [[nodiscard]] SweepOrder sweep_order(std::int64_t proposals) const {
    return {rows_->nodes(), NodeSweep::slots_per_edge * proposals};
  }
  [[nodiscard]] NodeSweep sweep(SweepOrder& order) const;
  [[nodiscard]] const Rewiring& rewiring() const { return rewiring_; }
  [[nodiscard]] const Mixture& mixture() const { return mixture_; }
  [[nodiscard]] double typical_edges() const { return typical_edges_; }
  /// The barrier_terms at these coefficients.
  [[nodiscard]] std::span<const std::size_t> barriers() const { return barriers_; }
  /// Counts the calls of `set_parameters`.
  [[nodiscard]] std::int64_t revision() const { return revision_; }

 private:
  void choose_mixture();
  /// Whether a Dyad of the model lists the partners of this type.
  [[nodiscard]] bool describes(PartnerType partner) const;

  Model model_;
  Proposals proposals_;
  Strata strata_;
  std::optional<RowStrata> rows_;
  std::optional<MissingDyads> missing_;
  Rewiring rewiring_;
  std::vector<double> theta_;
  Mixture mixture_;
  std::vector<double> reciprocals_;  ///< 1 / k for k from 1 to the number of nodes
  double typical_edges_ = 0;
  std::vector<std::size_t> barriers_;
  std::int64_t revision_ = 0;
};

}  // namespace vrbea
