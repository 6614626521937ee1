#include "model/syntax/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/caret.hpp"
#include "model/syntax/functions.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace vrbea::syntax {
namespace {

// The elements that all the steps may make: so many, and so many more for each node.
constexpr std::size_t most_elements = 500'000;
constexpr std::size_t most_steps_per_node = 100;

std::optional<Value> constant(const std::string& name) {
  if (name == "TRUE" || name == "T") return Value{Value::Type::logical, {1}};
  if (name == "FALSE" || name == "F") return Value{Value::Type::logical, {0}};
  if (name == "NA") return Value{Value::Type::logical, {NAN}};
  if (name == "Inf") return Value{Value::Type::numbers, {HUGE_VAL}};
  if (name == "NULL") return Value{};
  return std::nullopt;
}

std::string unseen(const std::string& word) {
  return fmt::format("vrbea cannot see R's variable '{}': write its value out", word);
}

/// With the type that R's read.csv would give it.
Value column_of(const NodeTable& nodes, const Attribute& attribute) {
  if (!attribute.doubt.empty()) throw InputError(attribute.doubt);
  Value column{Value::Type::logical};
  for (std::size_t node = 0; node < attribute.size(); ++node) {
    const std::string_view text = attribute[node];
    const std::optional<double> number = parse_number(text);
    const std::optional<bool> flag = truth_in(text);
    if (!number && !flag && !text.empty()) {
      column = {.type = Value::Type::texts,
                .why_text = fmt::format("{} has '{}' for '{}'", nodes.describe(node), text,
                                        attribute.name())};
      for (std::size_t k = 0; k < attribute.size(); ++k) column.texts.emplace_back(attribute[k]);
      break;
    }
    if (number) column.type = Value::Type::numbers;
    column.numbers.push_back(flag ? static_cast<double>(*flag) : number.value_or(NAN));
  }
  return column;
}

}  // namespace

Evaluator::Evaluator(std::string_view formula, const NodeTable* nodes)
    : formula_(formula),
      nodes_(nodes),
      elements_left_(most_elements +
                     (nodes == nullptr ? 0 : most_steps_per_node * nodes->ids.size())) {}

Value Evaluator::named(const Expression& name, bool takes_words) const {
  const std::string& word = name.text;
  if (nodes_ == nullptr || std::ranges::count(nodes_->attributes, word, &Attribute::name) == 0) {
    if (std::optional<Value> known = constant(word)) return std::move(*known);
    if (word == "LARGEST" || word == "SMALLEST") {
      fail_at(formula_, name.position,
              fmt::format("ergm's {} is not supported. Give the level's position or name", word));
    }
    if (takes_words) return {.type = Value::Type::texts, .texts = {word}, .why_text = unseen(word)};
    if (word == "pi") return {Value::Type::numbers, {std::numbers::pi}};
  }
  if (nodes_ == nullptr) {
    fail_at(
        formula_, name.position,
        unseen(word) +
            ". If it is a node attribute, begin the argument with a tilde, as in nodecov(~log(x))");
  }
  try {
    return column_of(*nodes_, nodes_->attribute(word));
  } catch (const InputError& error) {
    fail_at(formula_, name.position, error.what());
  }
}

Value Evaluator::value_of(const Expression& expression, bool takes_words) {
  using Kind = Expression::Kind;
  const std::string& text = expression.text;
  Value result;
  if (expression.kind == Kind::number) {
    result = {Value::Type::numbers, {expression.number}};
  } else if (expression.kind == Kind::text) {
    result = {Value::Type::texts, {}, {nodes_ == nullptr ? text : normalized(text)}};
  } else if (expression.kind == Kind::name) {
    result = named(expression, takes_words);
  } else {
    const bool only_lists = text.empty() || text == "c" || text == "I";
    std::vector<Value> values;
    values.reserve(expression.operands.size());
    for (const Expression& operand : expression.operands)
      values.push_back(value_of(operand, takes_words && only_lists));
    Application call(formula_, expression, std::move(values));
    result = result_of(call);
  }
  if (result.size() > elements_left_) {
    fail_at(formula_, expression.position,
            "this takes too many steps. Compute it in R, and add it to the node table");
  }
  elements_left_ -= result.size();
  return result;
}

}  // namespace vrbea::syntax
