#include "model/syntax/parser.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/caret.hpp"
#include "model/syntax/functions.hpp"
#include "support/text.hpp"

namespace vrbea::syntax {
namespace {

/// R's precedence, from the loosest.
enum Precedence { either, both, negation, comparison, sum, product, percent, range, power };

struct Operator {
  std::string_view token;
  Precedence precedence;
};

// A token comes before those that it begins with.
constexpr auto binary_operators = std::to_array<Operator>({{"|", either},
                                                           {"&", both},
                                                           {"==", comparison},
                                                           {"!=", comparison},
                                                           {"<=", comparison},
                                                           {">=", comparison},
                                                           {"<", comparison},
                                                           {">", comparison},
                                                           {"+", sum},
                                                           {"-", sum},
                                                           {"**", power},
                                                           {"*", product},
                                                           {"/", product},
                                                           {"%%", percent},
                                                           {"%/%", percent},
                                                           {"%in%", percent},
                                                           {":", range},
                                                           {"^", power}});

constexpr std::string_view no_objects =
    "vrbea cannot see R's objects. Write the values out, or name a node attribute in quotes; a "
    "matrix needs a plain name, and --edgecov NAME=FILE";

/// What R has after an operand and this grammar lacks, with the way round.
constexpr auto foreign_operators = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"<-", "this is an assignment in R. To compare with a negative number, write '< -'"},
     {"&&", "write & for 'and'"},
     {"||", "write | for 'or'"},
     {"|>", "pipes are not supported. Write f(x)"},
     {"%>%", "pipes are not supported. Write f(x)"},
     {"%v%", no_objects},
     {"%n%", no_objects},
     {"%e%", no_objects},
     {"::", no_objects},
     {"$", no_objects},
     {"@", no_objects},
     {"[", no_objects}});

/// What word processors and PDF files have in place of plain characters.
constexpr auto typographic_marks =
    std::to_array<std::pair<std::string_view, char>>({{"\u201c", '"'},
                                                      {"\u201d", '"'},
                                                      {"\u2018", '\''},
                                                      {"\u2019", '\''},
                                                      {"\u2212", '-'},
                                                      {"\u2013", '-'},
                                                      {"\u223c", '~'},
                                                      {"\u02dc", '~'}});

constexpr std::string_view no_break_space = "\u00a0";

bool is_quote(char c) { return c == '"' || c == '\'' || c == '`'; }

}  // namespace

std::size_t Parser::position() {
  while (at_ < text_.size()) {
    if (text_[at_] == '#') {
      at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
    } else if (text_.substr(at_).starts_with(no_break_space)) {
      at_ += no_break_space.size();
    } else if (std::isspace(static_cast<unsigned char>(text_[at_])) != 0) {
      ++at_;
    } else {
      break;
    }
  }
  return at_;
}

void Parser::fail(std::string_view cause) {
  const std::size_t next = position();
  for (const auto& [mark, plain] : typographic_marks) {
    if (text_.substr(next).starts_with(mark))
      fail_at(text_, next,
              fmt::format("this is a typographic sign; type a plain {} instead", plain));
  }
  fail_at(text_, next, cause);
}

bool Parser::take(std::string_view token) {
  if (!text_.substr(position()).starts_with(token)) return false;
  at_ += token.size();
  return true;
}

std::string Parser::name() {
  if (is_digit(peek())) return {};
  const std::size_t begin = at_;
  for (const auto& [mark, plain] : typographic_marks) {
    if (text_.substr(begin).starts_with(mark)) return {};
  }
  while (at_ < text_.size() && is_name_letter(text_[at_]) &&
         !text_.substr(at_).starts_with(no_break_space)) {
    ++at_;
  }
  return std::string(text_.substr(begin, at_ - begin));
}

void Parser::skip_left_side() {
  const std::size_t begin = at_;
  for (int open = 0; !at_end();) {
    const char c = peek();
    if (open == 0 && (c == '+' || c == '*' || c == ',')) break;  // these were terms
    if (is_quote(c)) {
      quoted();
      continue;
    }
    ++at_;
    if (open == 0 && c == '~') return;
    if (c == '(' || c == '[') ++open;
    if (c == ')' || c == ']') --open;
  }
  at_ = begin;
}

std::string Parser::on_one_line() {
  std::string line;
  for (std::size_t end = position(); !at_end(); end = at_) {
    if (at_ > end) line += ' ';
    const std::size_t begin = at_;
    at_ = is_quote(text_[at_]) ? std::min(closing_quote(), text_.size() - 1) + 1 : at_ + 1;
    line += text_.substr(begin, at_ - begin);
  }
  return line;
}

std::vector<Expression> Parser::arguments(int depth) {
  std::vector<Expression> list;
  while (!take(")")) {
    if (!list.empty() && !take(",")) fail("expected ',' or ')'");
    const std::size_t begin = position();
    std::string label = is_quote(peek()) ? quoted() : name();
    if (label.empty() || take("==") || !take("=")) {
      label.clear();
      at_ = begin;
    }
    list.push_back(depth == 0 ? term_argument() : expression(either, depth));
    list.back().label = std::move(label);
  }
  return list;
}

Expression Parser::term_argument() {
  std::vector<Expression> sides;
  if (peek() != '~') {
    sides.push_back(expression(either, 0));
    if (peek() != '~') return std::move(sides[0]);
    if (sides[0].kind != Expression::Kind::text)
      fail("before the tilde, only a name for the coefficient may stand, in quotes");
  }
  Expression formula{.kind = Expression::Kind::operation, .text = "~", .position = position()};
  take("~");
  sides.push_back(expression(either, 0));
  return with_operands(std::move(formula), std::move(sides));
}

std::string_view Parser::next_operator() {
  const std::string_view rest = text_.substr(position());
  for (const auto& [token, advice] : foreign_operators) {
    if (rest.starts_with(token)) fail(advice);
  }
  for (const Operator& known : binary_operators) {
    if (rest.starts_with(known.token)) return known.token;
  }
  if (rest.starts_with('%')) fail("of R's operators in percent signs, vrbea has %%, %/% and %in%");
  return {};
}

Expression Parser::expression(int least, int depth) {
  if (depth > deepest_nesting) fail("this is nested too deeply");
  Expression left = operand(depth);
  bool compared = false;
  for (std::string_view token; !(token = next_operator()).empty();) {
    const int precedence = std::ranges::find(binary_operators, token, &Operator::token)->precedence;
    if (precedence < least) break;
    if (compared && precedence == comparison) fail("comparisons do not chain. Join them with &");
    compared = precedence == comparison;
    Expression operation{.kind = Expression::Kind::operation,
                         .text = std::string(token == "**" ? "^" : token),
                         .position = position()};
    take(token);
    std::vector<Expression> sides;
    sides.push_back(std::move(left));
    // Only powers group from the right.
    sides.push_back(expression(precedence == power ? power : precedence + 1, depth + 1));
    left = with_operands(std::move(operation), std::move(sides));
  }
  return left;
}

Expression Parser::operand(int depth) {
  const char first = peek();
  Expression result{.position = at_};
  if (first == '-' || first == '+' || first == '!') {
    result.kind = Expression::Kind::operation;
    result.text.push_back(text_[at_++]);
    return with_operands(std::move(result),
                         {expression(first == '!' ? negation : power, depth + 1)});
  }
  if (is_quote(first)) {
    if (first != '`') result.kind = Expression::Kind::text;
    result.text = quoted();
    return result;
  }
  if (is_digit(first) || (first == '.' && at_ + 1 < text_.size() && is_digit(text_[at_ + 1])))
    return number();
  result.text = name();
  if (take("(")) return call(std::move(result), depth);
  if (first == '~') fail("a tilde may only begin an argument of a term");
  if (result.text.empty()) fail(at_end() ? "a ')' is missing" : "expected a value");
  return result;
}

Expression Parser::call(Expression function, int depth) {
  if (!is_function(function.text))
    fail_at(text_, function.position, why_no_function(function.text));
  function.kind = Expression::Kind::call;
  return with_operands(std::move(function), arguments(depth + 1));
}

Expression Parser::with_operands(Expression parent, std::vector<Expression> operands) {
  for (const Expression& child : operands)
    parent.height = std::max(parent.height, child.height + 1);
  if (parent.height > deepest_nesting) fail("this is too long, or nested too deeply");
  parent.operands = std::move(operands);
  return parent;
}

std::size_t Parser::closing_quote() const {
  std::size_t k = at_ + 1;
  while (k < text_.size() && text_[k] != text_[at_]) k += text_[k] == '\\' ? 2 : 1;
  return k;
}

std::string Parser::quoted() {
  const std::size_t end = closing_quote();
  if (end >= text_.size()) fail("this quote is never closed");
  std::string text;
  for (++at_; at_ < end; ++at_) text += text_[text_[at_] == '\\' ? ++at_ : at_];
  ++at_;
  return text;
}

Expression Parser::number() {
  const auto goes_on = [&](std::size_t k) {
    const bool signs_exponent =
        (text_[k] == '-' || text_[k] == '+') && (text_[k - 1] | 0x20) == 'e';
    return signs_exponent || (is_name_letter(text_[k]) && (text_[k] & 0x80) == 0);
  };
  std::size_t end = at_ + 1;
  while (end < text_.size() && goes_on(end)) ++end;
  const std::string_view digits = text_.substr(at_, end - at_);
  Expression result{
      .kind = Expression::Kind::number, .text = digits.ends_with('L') ? "L" : "", .position = at_};
  const std::optional<double> parsed =
      parse_number(digits.substr(0, digits.size() - result.text.size()));
  if (!parsed) fail("this is not a number");
  result.number = *parsed;
  at_ = end;
  return result;
}

}  // namespace vrbea::syntax
