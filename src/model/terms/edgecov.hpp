#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vrbea {

/// The two arguments of each edgecov(x, attrname) of a formula, for `read_network`. Throws an
/// InputError if the formula cannot be parsed.
std::vector<std::pair<std::string, std::string>> edgecov_calls(std::string_view formula);

}  // namespace vrbea
