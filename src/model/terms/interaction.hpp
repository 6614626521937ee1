#pragma once

#include <memory>
#include <vector>

#include "model/term.hpp"

namespace vrbea::terms {

using DyadicTerms = std::vector<std::shared_ptr<const DyadicTerm>>;

std::size_t coefficient_count(const DyadicTerms& side);

/// For each coefficient of `right` and, faster, each of `left`, the sum over edges of the product
/// of their values. Neither side may have more coefficients than a model.
std::shared_ptr<const DyadicTerm> interaction(DyadicTerms left, DyadicTerms right, Node nodes);

}  // namespace vrbea::terms
