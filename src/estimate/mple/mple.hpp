#pragma once

#include <span>
#include <vector>

#include "estimate/problem.hpp"

namespace vrbea {

/// Maximum pseudolikelihood. For a dyad-independent model it is the exact MLE.
Fit fit_mple(const Problem& problem);

/// Natural coefficients from which to simulate: a fit's `estimate`, with each infinite entry
/// replaced by one so large that it acts alike. Throws an InputError where there is no such vector.
std::vector<double> finite_coefficients(const Graph& graph, const Model& model,
                                        std::span<const double> estimate);

}  // namespace vrbea
