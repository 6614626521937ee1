#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/syntax/expression.hpp"
#include "model/syntax/value.hpp"

namespace vrbea::syntax {

/// A function or an operator with the values of its arguments. Errors point at it.
class Application {
 public:
  Application(std::string_view formula, const Expression& call, std::vector<Value> values);

  [[nodiscard]] const std::string& name() const { return call_.text; }
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }

  /// The value of each parameter, or null. The first `required` are never null.
  [[nodiscard]] std::vector<const Value*> bind(std::initializer_list<std::string> parameters,
                                               std::size_t required = 1) const;
  /// Removes the argument with just that label, for a function of any number of others.
  std::optional<Value> take(std::string_view label);
  /// Refuses any label that is left.
  void require_no_labels() const;

  [[nodiscard]] const std::vector<double>& numbers(const Value& value) const;
  /// One finite number, or `fallback` without a value.
  [[nodiscard]] double number(const Value* value, double fallback = 0) const;
  /// The length of a result that pairs the values' elements. Only single values are recycled.
  [[nodiscard]] std::size_t common_length() const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string_view formula_;
  const Expression& call_;
  std::vector<Value> values_;
  std::vector<std::string> labels_;
};

/// An element of a vector that may have only one.
template <class Element>
const Element& recycled(const std::vector<Element>& elements, std::size_t k) {
  return elements[elements.size() == 1 ? 0 : k];
}

/// As R's as.character.
std::vector<std::string> as_texts(const Value& value);

}  // namespace vrbea::syntax
