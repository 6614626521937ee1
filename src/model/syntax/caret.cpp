#include "model/syntax/caret.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "support/error.hpp"

namespace vrbea {

void fail_at(std::string_view formula, std::size_t position, std::string_view cause) {
  constexpr std::size_t context = 60;
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80; };
  while (formula.ends_with('\n') || formula.ends_with('\r')) formula.remove_suffix(1);
  position = std::min(position, formula.size());
  const std::size_t line_start = formula.substr(0, position).rfind('\n') + 1;
  std::size_t begin = std::max(position > context ? position - context : 0, line_start);
  std::size_t end = std::min({position + context, formula.find('\n', position), formula.size()});
  while (begin > line_start && continues(formula[begin])) --begin;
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
