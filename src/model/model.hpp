#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kernels/covariate.hpp"
#include "model/node_classes.hpp"
#include "network/network.hpp"

namespace vrbea {

/// What a coefficient is to the variational objective.
enum class Role { dyadic, two_star, triangle, other };

struct Coefficient {
  std::string name;  ///< as ergm names it
  Role role;
  /// No graph on these nodes has a statistic outside [lowest, highest].
  double lowest;
  double highest;
};

/// A formula bound to a network's nodes. It keeps what it needs, and may outlive the network.
class Model {
 public:
  /// Throws an InputError that points at the fault in the formula or in the attributes it uses.
  Model(std::string_view formula, const Network& network);

  [[nodiscard]] const std::string& formula() const;
  [[nodiscard]] Node nodes() const;
  [[nodiscard]] const std::vector<Coefficient>& coefficients() const;
  [[nodiscard]] std::size_t size() const { return coefficients().size(); }
  [[nodiscard]] bool dyad_independent() const;

  /// s(g) on the natural scale, in time near O(n + m) for a sparse graph.
  [[nodiscard]] std::vector<double> statistics(const Graph& graph) const;

  /// The coarsest classes within which no term tells nodes apart.
  [[nodiscard]] NodeClasses classes() const;

  /// The change statistic of each coefficient whose role is dyadic, in the model's order.
  /// `classes` are this model's, or finer.
  [[nodiscard]] std::vector<kernels::Covariate> covariates(const NodeClasses& classes) const;
};

}  // namespace vrbea
