#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "support/monitor.hpp"

namespace vrbea {

/// The change statistics of a graph's free and observed dyads. A row has all of the model's
/// columns, but without `dependent` those of its dependent terms are 0.
struct DyadRows {
  /// Takes a row, and the number of dyads that have it.
  using Visitor = std::function<void(std::span<const double> row, double count)>;

  const Graph& graph;  ///< may have ties at missing dyads, which count in the others' rows
  const Model& model;
  bool dependent;

  /// Each distinct row, followed by its count; nothing if that takes more than `most_values`
  /// numbers. Dyads that are far apart have rows that depend only on their nodes' classes and
  /// degrees, and are counted without a visit; the others are found by a search from each node.
  [[nodiscard]] std::optional<std::vector<double>> distinct(double most_values,
                                                            const Monitor& monitor) const;
  /// The same with only a random sample of the non-ties that are far apart, weighted to stand for
  /// all.
  [[nodiscard]] std::optional<std::vector<double>> sampled(double most_values) const;

  /// Those of the nodes `first`, `first + stride` and so on, one by one.
  void visit(Node first, Node stride, const Visitor& visitor) const;
  void visit_ties(const Visitor& visitor) const;
};

}  // namespace vrbea
