#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/covariate.hpp"
#include "model/model_settings.hpp"
#include "model/sample_space.hpp"
#include "model/term.hpp"
#include "network/network.hpp"

namespace vrbea {

/// A formula bound to a network's nodes. It keeps what it needs, and may outlive the network.
class Model {
 public:
  /// A term, and the place of its first coefficient.
  template <class Term>
  struct Placed {
    std::shared_ptr<const Term> term;
    std::size_t place;
  };

  /// Throws an InputError that points at the fault in the formula or in the attributes it uses.
  Model(std::string_view formula, const Network& network, const ModelSettings& settings = {});

  [[nodiscard]] const std::string& formula() const { return formula_; }
  [[nodiscard]] const SampleSpace& space() const { return space_; }
  [[nodiscard]] Node nodes() const { return space_.nodes(); }
  [[nodiscard]] const std::vector<Coefficient>& coefficients() const { return coefficients_; }
  [[nodiscard]] std::size_t size() const { return coefficients_.size(); }
  [[nodiscard]] bool has_offsets() const {
    return std::ranges::any_of(coefficients_, [](const auto& c) { return c.offset.has_value(); });
  }
  /// Whether it was given any. Infinite offsets restrict the sample space too.
  [[nodiscard]] bool has_constraints() const { return has_constraints_; }
  [[nodiscard]] bool dyad_independent() const {
    return dependent_.empty() && !space_.is_constrained();
  }
  /// Whether pairs of nodes are independent, though the two arcs of a pair need not be.
  [[nodiscard]] bool pairs_independent() const {
    return !space_.is_constrained() && std::ranges::all_of(dependent_, [](const auto& placed) {
      return placed.term->coefficient().dependence->within_pair;
    });
  }

  // A curved model stands at certain decays. Its statistics there are those of the ordinary model
  // that touches it: each weighted statistic, and its derivative by the decay.
  [[nodiscard]] bool is_curved() const {
    return std::ranges::any_of(coefficients_, [](const auto& c) { return c.decay.has_value(); });
  }
  /// The model at the decays in `theta`, which has a value for each coefficient.
  [[nodiscard]] Model at(std::span<const double> theta) const;
  /// Becomes that.
  void move_to(std::span<const double> theta);
  /// The finite weights of the statistics of at(theta).
  [[nodiscard]] std::vector<double> weights(std::span<const double> theta) const;

  /// The same with one more coefficient held at `value`, as an offset is.
  [[nodiscard]] Model holding(std::size_t place, double value) const;
  /// The same without the constraints that tie dyads together, and perhaps with a last term
  /// `edges`.
  [[nodiscard]] Model relaxed(bool with_edges) const;

  [[nodiscard]] const std::vector<Placed<DyadicTerm>>& dyadic_terms() const { return dyadic_; }
  [[nodiscard]] const std::vector<Placed<DependentTerm>>& dependent_terms() const {
    return dependent_;
  }
  /// The farthest that any dependent term looks.
  [[nodiscard]] NeighbourhoodDepth depth() const { return depth_; }
  /// Whether the change statistics of far-apart dyads vary with their degrees.
  [[nodiscard]] bool uses_degrees() const { return uses_degrees_; }

  /// s(g) on the natural scale, in time near O(n + m) for a sparse graph.
  [[nodiscard]] std::vector<double> statistics(const Graph& graph) const;

  /// The same as ergm shows them: a curved term has the counts that it weighs.
  [[nodiscard]] NamedStatistics sufficient_statistics(const Graph& graph) const;

  /// Adds the dyadic terms' values at `dyads` to their places in `sums`.
  void add_dyadic(std::span<const Edge> dyads, double* sums) const {
    for (const auto& [term, place] : dyadic_) term->add(dyads, sums + place);
  }

  /// Writes the change statistics of `dyad`, which is described to the model's depth.
  void changes(const DynamicGraph& graph, const Dyad& dyad, std::span<double> row) const {
    std::ranges::fill(row, 0);
    const Edge ends{dyad.i, dyad.j};
    add_dyadic({&ends, 1}, row.data());
    for (const auto& [term, place] : dependent_) row[place] = term->change(graph, dyad);
  }

  /// The coarsest classes within which no term tells nodes apart.
  [[nodiscard]] NodeClasses classes() const;

  /// The change statistic of each dyad-independent coefficient, in the model's order.
  /// `classes` are this model's, or finer.
  [[nodiscard]] std::vector<kernels::Covariate> covariates(const NodeClasses& classes) const;

 private:
  void add(const std::shared_ptr<const DyadicTerm>& term);
  void add(const std::shared_ptr<const DependentTerm>& term);

  std::string formula_;
  SampleSpace space_;
  std::vector<Coefficient> coefficients_;
  std::vector<Placed<DyadicTerm>> dyadic_;
  std::vector<Placed<DependentTerm>> dependent_;
  NeighbourhoodDepth depth_ = NeighbourhoodDepth::degrees;
  bool uses_degrees_ = false;
  bool has_constraints_ = false;
};

}  // namespace vrbea
