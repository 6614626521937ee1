#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "estimate/logistic.hpp"
#include "estimate/mple/dyad_design.hpp"

namespace vrbea {

/// The two regressions behind the MPLE, each over all of the model's coefficients.
struct Pseudolikelihood {
  /// The dyad-independent terms alone: their exact fit. Its `free` and `limits` are the whole
  /// model's, as far as they are certain: the dependent coefficients are free, or infinite where
  /// their statistics are at a bound.
  LogisticFit independent;
  /// The MPLE. It may have further infinite coefficients, which the MLE need not share.
  LogisticFit full;
  /// The pseudolikelihood's information at the MPLE. If the MPLE has those or is not unique, it is
  /// taken at `independent`, and widened so that it is not singular.
  Matrix information;
  /// The terms that toggles of this one network cannot tell apart, though the likelihood may. If
  /// there are any, `full` is only a copy of `independent`.
  std::vector<std::string> unidentified;
  /// Whether `independent` saw only a sample of the non-ties, so that its `loglik` is not exact.
  bool sampled = false;

  [[nodiscard]] bool separates_further() const {
    return full.free.cols() < independent.free.cols();
  }
};

/// Constraints that tie dyads together are ignored. Where ties are missing, `graph` should be an
/// imputed_network. Throws an InputError for terms that are collinear in every network.
/// Collective, as are those below.
Pseudolikelihood pseudolikelihood(const Graph& graph, const Model& model, const Workers& workers,
                                  NonTies non_ties = NonTies::all);

/// The exact fit of the dyad-independent terms alone.
LogisticFit fit_independent_terms(const Graph& graph, const Model& model, const Workers& workers);

/// `observed` with its missing dyads drawn from that fit, within any constraints.
Graph imputed_network(const Graph& observed, const Model& model, std::uint64_t seed,
                      const Workers& workers);

/// Their log-likelihood at the weights `theta`.
double independent_loglik(const Graph& graph, const Model& model, const Vector& theta,
                          const Workers& workers);

}  // namespace vrbea
