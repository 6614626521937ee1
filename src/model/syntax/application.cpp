#include "model/syntax/application.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/argument_matching.hpp"
#include "model/syntax/caret.hpp"
#include "network/levels.hpp"

namespace vrbea::syntax {

Application::Application(std::string_view formula, const Expression& call,
                         std::vector<Value> values)
    : formula_(formula), call_(call), values_(std::move(values)) {
  for (const Expression& operand : call.operands) labels_.push_back(operand.label);
}

void Application::fail(std::string_view cause) const {
  const bool is_call = call_.kind == Expression::Kind::call;
  fail_at(formula_, call_.position,
          is_call ? fmt::format("{}() {}", name(), cause) : fmt::format("'{}' {}", name(), cause));
}

std::vector<const Value*> Application::bind(std::initializer_list<std::string> parameters,
                                            std::size_t required) const {
  const std::vector<std::string> matched =
      matched_parameters(labels_, parameters, [&](std::string_view cause) { fail(cause); });
  std::vector<const Value*> bound;
  for (const std::string& parameter : parameters) {
    const std::size_t k = std::ranges::find(matched, parameter) - matched.begin();
    if (k == matched.size() && bound.size() < required)
      fail(fmt::format("needs the argument '{}'", parameter));
    bound.push_back(k < matched.size() ? &values_[k] : nullptr);
  }
  return bound;
}

std::optional<Value> Application::take(std::string_view label) {
  const auto k = std::ranges::find(labels_, label) - labels_.begin();
  if (k == std::ssize(labels_)) return std::nullopt;
  Value value = std::move(values_[k]);
  values_.erase(values_.begin() + k);
  labels_.erase(labels_.begin() + k);
  return value;
}

void Application::require_no_labels() const {
  for (const std::string& label : labels_) {
    if (!label.empty()) fail(fmt::format("has no argument '{}' in vrbea", label));
  }
}

const std::vector<double>& Application::numbers(const Value& value) const {
  if (!value.why_text.empty()) fail("needs numbers, but " + value.why_text);
  if (value.numbers.empty()) fail("needs numbers");
  return value.numbers;
}

double Application::number(const Value* value, double fallback) const {
  if (value == nullptr) return fallback;
  if (numbers(*value).size() != 1 || !std::isfinite(value->numbers[0]))
    fail("is given several numbers, NA or Inf where it needs one number");
  return value->numbers[0];
}

std::size_t Application::common_length() const {
  std::size_t length = 0;
  for (const Value& value : values_) length = std::max(length, value.size());
  if (length == 0) fail("needs values");
  for (const Value& value : values_) {
    if (value.size() == 1 || value.size() == length) continue;
    fail(fmt::format("is given vectors of {} and {} values{}", length, value.size(),
                     name() == "==" || name() == "!=" ? ". For one of several, use %in%" : ""));
  }
  return length;
}

std::vector<std::string> as_texts(const Value& value) {
  std::vector<std::string> texts = value.texts;
  for (const double x : value.numbers) {
    if (std::isnan(x)) {
      texts.emplace_back();
    } else if (value.type == Value::Type::logical) {
      texts.emplace_back(x != 0 ? "TRUE" : "FALSE");
    } else if (std::isinf(x)) {
      texts.emplace_back(x > 0 ? "Inf" : "-Inf");
    } else {  // R reads a column of whole numbers as integers, which have no scientific form
      const bool whole = x == std::floor(x) && std::abs(x) <= std::numeric_limits<int>::max();
      texts.push_back(whole ? std::to_string(static_cast<int>(x)) : name_in_r(x));
    }
  }
  return texts;
}

}  // namespace vrbea::syntax
