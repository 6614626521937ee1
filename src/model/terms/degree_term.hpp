#pragma once

#include <functional>

#include "model/term_request.hpp"

namespace vrbea::terms {

/// The sum over nodes of weight(degree), where weight(0) need not be 0.
AnyTerm degree_term(Coefficient coefficient, Node nodes, const std::function<double(Node)>& weight);

}  // namespace vrbea::terms
