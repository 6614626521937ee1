#pragma once

#include "model/syntax/application.hpp"

// R's functions that make vectors, and those that summarise them.

namespace vrbea::syntax {

Value concatenation(Application& call);  ///< c
Value colon_range(Application& call);    ///< from:to
Value sequence(Application& call);       ///< seq
Value repetition(Application& call);     ///< rep

Value summary(Application& call);       ///< min, max, sum, mean, median, var and sd
Value standardized(Application& call);  ///< scale

}  // namespace vrbea::syntax
