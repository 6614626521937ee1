#pragma once

#include "estimate/problem.hpp"

namespace vrbea {

/// Whether the model has dependent terms, and that likelihood.
bool has_pair_likelihood(const Model& model);

/// The exact MLE of a directed model whose pairs of nodes are independent. Each pair has no arc,
/// one of two, or both, so the likelihood is a multinomial logit over pairs of node classes.
Fit fit_independent_pairs(const Problem& problem, Method method);

}  // namespace vrbea
