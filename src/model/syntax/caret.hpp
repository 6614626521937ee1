#pragma once

#include <string_view>

namespace vrbea {

/// Throws an InputError with `cause`, and the formula's line with a mark under `position`.
[[noreturn]] void fail_at(std::string_view formula, std::size_t position, std::string_view cause);

}  // namespace vrbea
