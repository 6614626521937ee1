#pragma once

#include "estimate/logistic.hpp"
#include "estimate/problem.hpp"
#include "estimate/variational/class_model.hpp"

namespace vrbea::variational {

/// The exact fit of the model's dyad-independent terms, with the other coefficients at 0. Its
/// vectors and matrices cover all coefficients, and `free` includes the other ones.
LogisticFit independent_fit(ClassModel& model, const Problem& problem);

}  // namespace vrbea::variational
