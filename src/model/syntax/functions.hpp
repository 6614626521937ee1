#pragma once

#include <string>
#include <string_view>

#include "model/syntax/application.hpp"

namespace vrbea::syntax {

bool is_function(std::string_view name);
/// The message for a function that is none of these, with the way round.
std::string why_no_function(const std::string& name);

/// The result of one of the functions, or of an operator.
Value result_of(Application& call);

}  // namespace vrbea::syntax
