#include "model/node_attribute.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/application.hpp"
#include "model/syntax/evaluator.hpp"
#include "network/levels.hpp"
#include "support/text.hpp"

namespace vrbea {

void NodeAttribute::fail(std::string_view cause) const {
  fail_at(formula_, argument_.formula->position, cause);
}

std::string NodeAttribute::name() const {
  if (!argument_.formula) return fmt::format("{}", fmt::join(argument_.texts, "."));
  const std::vector<syntax::Expression>& sides = argument_.formula->operands;
  return sides.size() == 2 ? sides[0].text : syntax::deparsed(sides[0]);
}

syntax::Value NodeAttribute::values(NodeRange range) const {
  syntax::Value value = syntax::Evaluator(formula_, &nodes_)(argument_.formula->operands.back());
  const std::size_t count = nodes_.ids.size();
  if (value.numbers.size() == 1) value.numbers.resize(count, double{value.numbers[0]});
  if (value.size() != count) {
    fail(fmt::format("this formula gives {} for {}", counted(value.size(), "value"),
                     counted(count, "node")));
  }
  for (Node node = range.first; node < range.last; ++node) {
    const bool is_text = value.type == syntax::Value::Type::texts;
    if (is_text ? !value.texts[node].empty() : std::isfinite(value.numbers[node])) continue;
    fail(fmt::format("{} gets {} from this formula", nodes_.describe(node),
                     is_text || std::isnan(value.numbers[node])
                         ? "no value (an attribute is missing, or outside a function's domain)"
                         : "an infinite value"));
  }
  return value;
}

std::vector<double> NodeAttribute::numbers(NodeRange range) const {
  if (!argument_.formula) return nodes_.numbers(argument_.texts.at(0), range);
  syntax::Value value = values(range);
  if (value.type == syntax::Value::Type::texts) {
    fail("this formula gives text, where the term needs numbers" +
         (value.why_text.empty() ? "" : ": " + value.why_text));
  }
  std::fill(value.numbers.begin(), value.numbers.begin() + range.first, 0);
  std::fill(value.numbers.begin() + range.last, value.numbers.end(), 0);
  return std::move(value.numbers);
}

Factor NodeAttribute::factor(NodeRange range) const {
  if (!argument_.formula)
    return argument_.texts.size() == 1 ? nodes_.factor(argument_.texts[0], range) : crossed(range);
  const syntax::Value value = values(range);
  TextColumn texts;
  if (value.type == syntax::Value::Type::numbers) {
    for (const double x : value.numbers) texts.push_back(fmt::format("{:.16e}", x + 0.0));
    return factor_of_texts(texts, range, sorted_levels);
  }
  for (const std::string& text : syntax::as_texts(value)) texts.push_back(text);
  return factor_of_texts(texts, range, text_levels);
}

/// The levels of the attributes with dots between them, which ergm sorts as text.
Factor NodeAttribute::crossed(NodeRange range) const {
  std::vector<Factor> factors;
  bool any_number = false;
  bool any_text = false;
  for (const std::string& column : argument_.texts) {
    for (const std::string& level : factors.emplace_back(nodes_.factor(column, range)).levels)
      (parse_number(level) ? any_number : any_text) |= !truth_in(level);
  }
  TextColumn texts;
  for (Node node = 0; node < std::ssize(nodes_.ids); ++node) {
    std::vector<std::string_view> parts;
    for (std::size_t k = 0; k < factors.size() && range.contains(node); ++k) {
      parts.emplace_back(factors[k].levels[factors[k].codes[node]]);
      // Among numbers alone, R turns truth values into numbers too.
      const std::optional<bool> truth = truth_in(parts.back());
      if (truth && any_number && !any_text) parts.back() = *truth ? "1" : "0";
    }
    texts.push_back(fmt::format("{}", fmt::join(parts, ".")));
  }
  return factor_of_texts(texts, range, text_levels);
}

}  // namespace vrbea
