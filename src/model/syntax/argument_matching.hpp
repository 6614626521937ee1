#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vrbea::syntax {

/// The parameter that each argument is for, as in R: by its whole label, then by the beginning of a
/// name, then by position. `fail` must throw; its cause follows the function's name.
std::vector<std::string> matched_parameters(std::span<const std::string> labels,
                                            std::span<const std::string> parameters,
                                            const std::function<void(std::string_view)>& fail);

}  // namespace vrbea::syntax
