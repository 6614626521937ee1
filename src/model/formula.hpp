#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vrbea {

inline constexpr std::size_t longest_formula = 20000;

/// An argument of a term, as R would evaluate it.
struct TermArgument {
  enum class Type { numbers, texts, logical, null };
  std::string name;  ///< empty if it was given by position
  Type type = Type::null;
  std::vector<double> numbers;     ///< for a logical, 0 or 1
  std::vector<std::string> texts;  ///< a bare word is a text too
};

struct Call {
  std::string name;
  std::vector<TermArgument> arguments;
  std::size_t position = 0;  ///< in the formula
  bool offset = false;       ///< it stands in offset(), which fixes its coefficients
};

/// The terms of a formula's right-hand side in R's syntax. Throws an InputError that points at
/// the fault.
std::vector<Call> parse_formula(std::string_view formula);

/// Throws an InputError with `cause`, and the formula with a mark under `position`.
[[noreturn]] void fail_at(std::string_view formula, std::size_t position, std::string_view cause);

}  // namespace vrbea
