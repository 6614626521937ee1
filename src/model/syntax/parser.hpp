#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/syntax/expression.hpp"

namespace vrbea::syntax {

/// Bounds every recursion over a formula.
inline constexpr int deepest_nesting = 50;

/// Reads a formula from left to right. Spaces, line breaks and comments lie between its tokens.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  /// Where the next token begins.
  std::size_t position();
  bool at_end() { return position() == text_.size(); }
  /// The next token's first character, or 0.
  char peek() { return at_end() ? '\0' : text_[at_]; }
  bool take(std::string_view token);
  /// The name that comes next, or "".
  std::string name();
  /// Passes the tilde and whatever comes before it, if there is one.
  void skip_left_side();
  /// Those of a term, up to and with the closing parenthesis. Each may be a formula, which is the
  /// operation `~`.
  std::vector<Expression> arguments() { return arguments(0); }

  /// The rest of the text, with at most one space between its tokens. It may have any faults.
  std::string on_one_line();

  [[noreturn]] void fail(std::string_view cause);

 private:
  std::vector<Expression> arguments(int depth);
  Expression term_argument();
  /// Takes the operators of that precedence or more.
  Expression expression(int least, int depth);
  Expression operand(int depth);
  Expression call(Expression function, int depth);
  /// The binary operator that comes next, or "".
  std::string_view next_operator();
  Expression with_operands(Expression parent, std::vector<Expression> operands);
  /// Of the quote that comes next; beyond the text if it is never closed.
  [[nodiscard]] std::size_t closing_quote() const;
  std::string quoted();
  Expression number();

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace vrbea::syntax
