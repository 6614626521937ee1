#include "model/syntax/expression.hpp"

#include <algorithm>
#include <cctype>

#include "network/levels.hpp"

namespace vrbea::syntax {
namespace {

std::string in_quotes(const std::string& text, char quote) {
  std::string result(1, quote);
  for (const char c : text) {
    if (c == quote || c == '\\') result += '\\';
    if (std::isspace(static_cast<unsigned char>(c)) == 0) result += c;
  }
  return result + quote;
}

bool needs_backticks(const std::string& name) {
  return name.empty() || is_digit(name[0]) || name[0] == '_' ||
         !std::ranges::all_of(name, is_name_letter);
}

}  // namespace

bool is_name_letter(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '.' || c == '_' || byte >= 0x80;
}

std::string deparsed(const Expression& expression) {
  using Kind = Expression::Kind;
  const std::string& text = expression.text;
  const std::vector<Expression>& operands = expression.operands;
  if (expression.kind == Kind::number) return name_in_r(expression.number) + text;
  if (expression.kind == Kind::text) return in_quotes(text, '"');
  if (expression.kind == Kind::name) return needs_backticks(text) ? in_quotes(text, '`') : text;
  if (expression.kind == Kind::operation)
    return (operands.size() == 2 ? deparsed(operands[0]) : "") + text + deparsed(operands.back());
  std::string call = text + '(';
  for (const Expression& argument : operands) {
    if (&argument != operands.data()) call += ',';
    if (!argument.label.empty()) call += argument.label + '=';
    call += deparsed(argument);
  }
  return call + ')';
}

}  // namespace vrbea::syntax
