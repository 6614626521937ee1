#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "sample/simulation.hpp"

namespace vrbea {

/// One number of the observed network, beside that number in the simulated ones.
struct Comparison {
  std::string name;               ///< a term's name, a count such as "3", or "Inf"
  double observed;                ///< where ties are missing, the mean of `imputed`
  std::vector<double> simulated;  ///< in ascending order
  /// Where ties are missing: its values in draws of those, given the rest.
  std::vector<double> imputed;

  [[nodiscard]] double mean() const;
  [[nodiscard]] double sd() const;
  /// Twice the smaller share of simulations on one side of the observed value, ties included, and
  /// at most 1. The shares are the means over `imputed`, if there are such.
  [[nodiscard]] double p_value() const;
};

/// How far networks from a model resemble the observed one.
struct GoodnessOfFit {
  std::vector<Comparison> statistics;
  // Nodes, by degree from 0. Here and below, what the network's type lacks is empty.
  std::vector<Comparison> degree;
  std::vector<Comparison> in_degree;
  std::vector<Comparison> out_degree;
  std::vector<Comparison> first_mode_degree;
  std::vector<Comparison> second_mode_degree;
  std::vector<Comparison> partners;  ///< edges, by shared partners from 0; of arcs, by two-paths
  std::vector<Comparison> dyadwise_partners;  ///< the same for pairs within a mode
  std::vector<Comparison> triads;             ///< the triad census of a directed network
  std::vector<Comparison> distance;   ///< pairs, by distance from 1, and last those with no path
  std::int64_t unsettled = 0;         ///< chains
  std::int64_t distance_sources = 0;  ///< if not 0, distances are estimated from so many nodes
};

/// Every chain starts at `observed`. `theta` is on the natural scale. The result does not depend on
/// the ranks or the threads. Collective.
GoodnessOfFit goodness_of_fit(const Graph& observed, const Model& given,
                              std::span<const double> theta, const Simulation& draws);

}  // namespace vrbea
