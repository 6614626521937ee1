#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/syntax/caret.hpp"
#include "model/syntax/expression.hpp"
#include "model/syntax/value.hpp"

namespace vrbea {

inline constexpr std::size_t longest_formula = 20000;

/// An argument of a term, as R would evaluate it. A bare word is a text, and so is ~word.
struct TermArgument : syntax::Value {
  std::string name;  ///< empty if it was given by position
  /// Any other formula of node attributes, with its tilde. Then there is no value.
  std::optional<syntax::Expression> formula;

  [[nodiscard]] bool is_null() const { return type == Type::null && !formula; }
};

struct Call {
  std::string name;  ///< ":" or "*" for an interaction
  std::vector<TermArgument> arguments;
  std::size_t position = 0;  ///< in the formula
  std::size_t end = 0;       ///< of a single term: where what follows it begins
  bool offset = false;       ///< it stands in offset(), which fixes its coefficients
  /// The terms on either side of an interaction.
  std::vector<Call> left;
  std::vector<Call> right;
};

/// The terms of a formula's right-hand side in R's syntax. Throws an InputError that points at
/// the fault.
std::vector<Call> parse_formula(std::string_view formula);

/// Without its comments, and with one space for each run of spaces and line breaks outside quotes.
std::string on_one_line(std::string_view formula);

}  // namespace vrbea
