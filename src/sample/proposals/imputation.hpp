#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "sample/proposals/alias_table.hpp"
#include "sample/proposals/tie_no_tie.hpp"

namespace vrbea {

/// Draws missing dyads about as often as they are ties, given the observed ones.
class MissingDyads {
 public:
  /// `completed` has the observed ties, and any of the missing ones.
  MissingDyads(const SampleSpace& space, const Graph& completed);

  /// `weights` are those of the model's statistics.
  void set_parameters(const Model& model, std::span<const double> weights);

  [[nodiscard]] const DynamicGraph& observed() const { return observed_; }
  [[nodiscard]] std::span<const Edge> dyads() const { return dyads_; }
  [[nodiscard]] Edge draw(FastRandom& random) const { return dyads_[aliases_.draw(random)]; }
  /// That a draw gives this missing dyad.
  [[nodiscard]] double probability(Node i, Node j) const {
    if (!observed_.directed() && j < i) std::swap(i, j);
    const auto found =
        std::lower_bound(dyads_.begin() + rows_[i], dyads_.begin() + rows_[i + 1], Edge{i, j});
    return probabilities_[found - dyads_.begin()];
  }

 private:
  DynamicGraph observed_;
  std::vector<Edge> dyads_;
  std::vector<std::int64_t> rows_;  ///< where the dyads from each node begin
  std::vector<double> probabilities_;
  AliasTable aliases_;
};

/// TieNoTie among the missing dyads, in a graph whose first edges are the observed ones.
struct Imputation {
  static constexpr NeighbourhoodDepth depth = NeighbourhoodDepth::degrees;
  const MissingDyads& missing;

  std::optional<Toggle> draw(const DynamicGraph& graph, FastRandom& random) const {
    std::uint64_t bits = random.bits();
    if (bits % 2 == 1) return TieNoTie::addition(graph, missing.draw(random));
    if (imputed(graph) == 0) return std::nullopt;
    const auto edge =
        static_cast<std::uint32_t>(graph.edges().size() - 1 - take_choice(bits, imputed(graph)));
    return Toggle{graph.edges()[edge], true, edge};
  }
  [[nodiscard]] double asymmetry(const DynamicGraph& graph, const Dyad& dyad) const {
    return static_cast<double>(imputed(graph) - dyad.present + 1) *
           missing.probability(dyad.i, dyad.j);
  }
  [[nodiscard]] std::size_t imputed(const DynamicGraph& graph) const {
    return graph.edges().size() - missing.observed().edges().size();
  }
};

}  // namespace vrbea
