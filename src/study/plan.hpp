#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "estimate/options.hpp"
#include "network/node_table.hpp"

namespace vrbea::study {

/// A node attribute that is drawn anew for each replication.
struct DrawnCovariate {
  enum class Distribution { categorical, normal, uniform };

  std::string name;
  Distribution distribution = Distribution::categorical;
  std::vector<std::string> levels;
  /// The levels' probabilities, the mean and s.d., or the least and greatest value.
  std::vector<double> parameters;
};

struct SweptValue {
  std::string option;
  std::string text;              ///< in the option's own spelling
  std::optional<double> number;  ///< if it is a single one
  friend bool operator==(const SweptValue&, const SweptValue&) = default;
};

/// One estimator of a plan, at one value of each option that it sweeps.
struct Estimator {
  std::string label;
  std::vector<SweptValue> swept;
  FitOptions options;  ///< settled

  /// "epsilon=0.01 eta=0.2", or "".
  [[nodiscard]] std::string swept_text() const;
  /// The label, followed by the swept values.
  [[nodiscard]] std::string name() const;
};

/// One combination of a plan's lists, as a position in each.
struct Cell {
  std::size_t size;
  std::size_t truth;
  std::size_t perturbation;  ///< 0 in a plan without perturbations
  std::size_t estimator;
};

/// A Monte Carlo study. Its fits are numbered by replication and then by cell, so that more
/// replications only add numbers at the end. The cells that share a network are neighbours.
struct Plan {
  std::string text;  ///< as the user wrote it
  std::string model;
  ModelSettings settings;
  double missing_share = 0;  ///< each free dyad's chance to be hidden from the estimators
  Scale scale = Scale::natural;
  std::vector<Node> sizes;
  std::vector<std::vector<double>> truths;  ///< of the coefficients that are no offsets
  std::vector<double> perturbations;        ///< empty leaves the start to each estimator
  std::int64_t replications = 0;
  std::uint64_t seed = 1;
  std::int64_t burn_in = 0;        ///< proposals before a network is drawn; 0 adapts
  std::int64_t traces = 3;         ///< the first so many replications keep their traces
  std::optional<NodeTable> nodes;  ///< a network of size n has its first n rows
  bool directed = false;
  std::string bipartite;  ///< if not empty, the column of `nodes` that gives the mode
  std::vector<DrawnCovariate> covariates;
  std::vector<Estimator> estimators;

  /// The formula on one line, with any offsets' values, constraints and share of missing dyads.
  [[nodiscard]] std::string description() const;
  [[nodiscard]] std::size_t terms() const { return truths.front().size(); }
  /// The number of perturbations, or 1.
  [[nodiscard]] std::size_t starts() const;
  [[nodiscard]] std::int64_t cells_per_network() const;
  [[nodiscard]] std::int64_t cells() const;
  [[nodiscard]] std::int64_t fits() const { return replications * cells(); }

  /// The number of the network of the fit of that number.
  [[nodiscard]] std::int64_t network(std::int64_t fit) const { return fit / cells_per_network(); }
  /// The cell of that number, or of the fit of that number.
  [[nodiscard]] Cell cell(std::int64_t number) const;
  [[nodiscard]] std::int64_t number(const Cell& cell) const;
  /// `missing` in a plan without perturbations.
  [[nodiscard]] double perturbation(const Cell& cell) const;
};

/// "(-1, 1)".
std::string vector_text(const std::vector<double>& values);

/// Why a study of `earlier` cannot go on under `later`, or nothing if it can. Only the number of
/// replications may differ, by growing. How the plans are spelt does not matter.
std::optional<std::string> difference(const Plan& earlier, const Plan& later);

}  // namespace vrbea::study
