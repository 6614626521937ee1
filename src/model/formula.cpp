#include "model/formula.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

using Type = TermArgument::Type;

constexpr int deepest_nesting = 20;
constexpr std::size_t longest_vector = 5000;

bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }

bool is_word_letter(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '.' || c == '_' || byte >= 0x80;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  std::vector<Call> formula() {
    word();
    if (!take('~')) at_ = 0;  // R's left-hand side names the network, which we have already
    std::vector<Call> calls{call()};
    while (take('+')) calls.push_back(call());
    if (peek() == ':' || peek() == '*') fail("interactions of terms are not supported");
    if (at_ < text_.size()) fail("expected '+' between terms");
    return calls;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { fail_at(text_, at_, cause); }

  char peek() {
    while (at_ < text_.size() && std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(char c) {
    if (peek() != c) return false;
    ++at_;
    return true;
  }

  std::string word() {
    if (is_digit(peek())) return {};
    const std::size_t begin = at_;
    while (at_ < text_.size() && is_word_letter(text_[at_])) ++at_;
    return std::string(text_.substr(begin, at_ - begin));
  }

  Call call(bool in_offset = false) {
    peek();
    Call result{.position = at_};
    result.name = word();
    if (result.name.empty()) fail("expected a term, such as edges");
    if (!take('(')) return result;
    if (result.name == "offset" && !in_offset) {
      result = call(true);
      result.offset = true;
      if (!take(')')) fail("expected ')': offset() holds one term");
    } else {
      result.arguments = arguments(0);
    }
    return result;
  }

  /// Up to and with the closing parenthesis.
  std::vector<TermArgument> arguments(int depth) {
    std::vector<TermArgument> list;
    while (!take(')')) {
      if (!list.empty() && !take(',')) fail("expected ',' or ')'");
      const std::size_t begin = at_;
      std::string name = word();
      if (name.empty() || !take('=')) {
        name.clear();
        at_ = begin;
      }
      list.push_back(value(depth));
      list.back().name = std::move(name);
    }
    return list;
  }

  TermArgument value(int depth) {
    TermArgument first = signed_value(depth);
    if (!take(':')) return first;
    const TermArgument last = signed_value(depth);
    if (first.numbers.size() != 1 || last.numbers.size() != 1) fail("':' needs a number each side");
    const double from = first.numbers[0];
    const double span = last.numbers[0] - from;
    if (!(std::abs(span) < longest_vector)) fail("this range is too long");
    for (int k = 1; k <= std::abs(span); ++k)
      first.numbers.push_back(from + std::copysign(k, span));
    return first;
  }

  TermArgument signed_value(int depth) {
    if (depth > deepest_nesting) fail("this is nested too deeply");
    if (!take('-')) return simple_value(depth);
    TermArgument result = signed_value(depth + 1);
    if (result.type != Type::numbers) fail("'-' needs numbers");
    for (double& number : result.numbers) number = -number;
    return result;
  }

  TermArgument simple_value(int depth) {
    const char first = peek();
    if (first == '"' || first == '\'' || first == '`')
      return {.type = Type::texts, .texts = {quoted()}};
    if (is_digit(first) || (first == '.' && at_ + 1 < text_.size() && is_digit(text_[at_ + 1]))) {
      return {.type = Type::numbers, .numbers = {number()}};
    }
    if (take('(')) return joined(arguments(depth + 1));
    take('~');  // ergm's other way to name an attribute
    const std::string name = word();
    if (name.empty()) fail(at_ < text_.size() ? "expected a value" : "a ')' is missing");
    if (take('(')) {
      if (name != "c")
        fail(fmt::format("R's {}() is not supported; put its result in the node table", name));
      return joined(arguments(depth + 1));
    }
    if (name == "TRUE" || name == "T") return {.type = Type::logical, .numbers = {1}};
    if (name == "FALSE" || name == "F") return {.type = Type::logical, .numbers = {0}};
    if (name == "Inf")
      return {.type = Type::numbers, .numbers = {std::numeric_limits<double>::infinity()}};
    if (name == "NULL") return {};
    return {.type = Type::texts, .texts = {name}};
  }

  [[nodiscard]] TermArgument joined(const std::vector<TermArgument>& parts) const {
    TermArgument all;
    for (const TermArgument& part : parts) {
      if (all.type != Type::null && all.type != part.type) fail("c() mixes codes of values");
      all.type = part.type;
      all.numbers.insert(all.numbers.end(), part.numbers.begin(), part.numbers.end());
      all.texts.insert(all.texts.end(), part.texts.begin(), part.texts.end());
      if (all.numbers.size() > longest_vector) fail("this vector is too long");
    }
    return all;
  }

  std::string quoted() {
    const char quote = text_[at_];
    std::string text;
    for (std::size_t k = at_ + 1; k < text_.size(); ++k) {
      if (text_[k] == quote) {
        at_ = k + 1;
        return text;
      }
      if (text_[k] == '\\' && k + 1 < text_.size()) ++k;
      text += text_[k];
    }
    fail("this quote is never closed");
  }

  double number() {
    std::size_t end = at_;
    while (end < text_.size() &&
           (is_word_letter(text_[end]) ||
            ((text_[end] == '-' || text_[end] == '+') && (text_[end - 1] | 0x20) == 'e'))) {
      ++end;
    }
    std::string_view digits = text_.substr(at_, end - at_);
    if (digits.ends_with('L')) digits.remove_suffix(1);
    const std::optional<double> parsed = parse_number(digits);
    if (!parsed) fail("this is not a number");
    at_ = end;
    return *parsed;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Call> parse_formula(std::string_view formula) {
  if (formula.size() > longest_formula) {
    throw InputError(fmt::format("the model has {} characters; the limit is {}.", formula.size(),
                                 longest_formula));
  }
  for (const std::string_view curly : {"\u201c", "\u2018"}) {  // from a word processor or a PDF
    const std::size_t found = formula.find(curly);
    if (found != std::string_view::npos && found > 0 && formula[found - 1] == '(') {
      fail_at(formula, found, "this is a typographic quote; type a plain \" instead");
    }
  }
  return Parser(formula).formula();
}

void fail_at(std::string_view formula, std::size_t position, std::string_view cause) {
  constexpr std::size_t context = 60;
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80; };
  std::size_t begin = position > context ? position - context : 0;
  std::size_t end = std::min(position + context, formula.size());
  while (begin > 0 && continues(formula[begin])) --begin;
  while (end < formula.size() && continues(formula[end])) ++end;
  std::string line(formula.substr(begin, end - begin));
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, ' ');
  const std::string_view before = formula.substr(begin, position - begin);
  const std::size_t column = before.size() - std::ranges::count_if(before, continues);
  const bool ended = cause.ends_with('.') || cause.ends_with('?');
  throw InputError(fmt::format("in the model: {}{}\n  {}\n  {}^", cause, ended ? "" : ".", line,
                               std::string(column, ' ')));
}

}  // namespace vrbea
