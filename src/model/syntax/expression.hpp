#pragma once

#include <string>
#include <vector>

/// The part of R's language that the arguments of terms may use. It has no variables, assignments
/// or loops, and only the functions of functions.cpp.
namespace vrbea::syntax {

struct Expression {
  /// An operation has one or two operands. Parentheses are a call without a name.
  enum class Kind { number, text, name, operation, call };

  Kind kind = Kind::name;
  /// A text's content, a name, an operator or a function. For a number, its suffix L, if any.
  std::string text;
  double number = 0;
  std::vector<Expression> operands;
  std::string label;         ///< of an argument that is given by name
  std::size_t position = 0;  ///< in the formula
  int height = 1;            ///< of the tree that it is the root of
};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_name_letter(char c);

/// As R writes it, but without spaces: what ergm puts in the names of coefficients.
std::string deparsed(const Expression& expression);

}  // namespace vrbea::syntax
