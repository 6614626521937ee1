#pragma once

#include "estimate/logistic.hpp"
#include "estimate/variational/class_model.hpp"

namespace vrbea::variational {

/// The exact fit of the model's dyad-independent terms, with the other coefficients held at 0.
/// It holds a finite offset, and runs to the limit of an infinite one as it does under separation.
LogisticFit independent_fit(ClassModel& model, std::span<const Coefficient> all,
                            const Vector& observed, double density);

}  // namespace vrbea::variational
