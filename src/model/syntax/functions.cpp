#include "model/syntax/functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "model/syntax/vectors.hpp"
#include "support/text.hpp"

namespace vrbea::syntax {
namespace {

using Type = Value::Type;

constexpr std::size_t longest_pasted = 1000;  // bytes

double truth(bool holds) { return holds ? 1 : 0; }

/// A function of each element.
struct Unary {
  std::string_view name;
  double (*of)(double);
  Type type = Type::numbers;
};

constexpr auto unary_functions = std::to_array<Unary>({
    {"-", [](double x) { return -x; }},
    {"+", [](double x) { return x; }},
    {"!", [](double x) { return truth(x == 0); }, Type::logical},
    {"abs", [](double x) { return std::abs(x); }},
    {"sign", [](double x) { return truth(x > 0) - truth(x < 0); }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"expm1", [](double x) { return std::expm1(x); }},
    {"log1p", [](double x) { return std::log1p(x); }},
    {"log2", [](double x) { return std::log2(x); }},
    {"log10", [](double x) { return std::log10(x); }},
    {"plogis", [](double x) { return 1 / (1 + std::exp(-x)); }},
    {"qlogis", [](double x) { return std::log(x / (1 - x)); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tanh", [](double x) { return std::tanh(x); }},
    {"asinh", [](double x) { return std::asinh(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"ceiling", [](double x) { return std::ceil(x); }},
    {"trunc", [](double x) { return std::trunc(x); }},
    {"as.integer", [](double x) { return std::trunc(x); }},
    {"as.numeric", [](double x) { return x; }},
    {"as.double", [](double x) { return x; }},
    {"as.logical", [](double x) { return truth(x != 0); }, Type::logical},
});

/// With the divisor's sign.
double modulo(double x, double y) {
  const double rest = std::fmod(x, y);
  return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

double quotient(double x, double y) {
  return std::isfinite(x / y) ? std::round((x - modulo(x, y)) / y) : x / y;
}

double raised(double x, double y) {
  if (x < 0 && y != std::floor(y)) return NAN;  // also for -Inf, where C has a value
  return y == 2 ? x * x : std::pow(x, y);
}

/// A function of each pair of elements. One NA makes it NA, unless the other is `decisive`.
struct Binary {
  std::string_view name;
  double (*of)(double, double);
  Type type = Type::numbers;
  bool (*decisive)(double) = nullptr;
};

constexpr auto binary_functions = std::to_array<Binary>({
    {"+", [](double x, double y) { return x + y; }},
    {"-", [](double x, double y) { return x - y; }},
    {"*", [](double x, double y) { return x * y; }},
    {"/", [](double x, double y) { return x / y; }},
    {"^", raised},
    {"%%", modulo},
    {"%/%", quotient},
    {"==", [](double x, double y) { return truth(x == y); }, Type::logical},
    {"!=", [](double x, double y) { return truth(x != y); }, Type::logical},
    {"<", [](double x, double y) { return truth(x < y); }, Type::logical},
    {"<=", [](double x, double y) { return truth(x <= y); }, Type::logical},
    {">", [](double x, double y) { return truth(x > y); }, Type::logical},
    {">=", [](double x, double y) { return truth(x >= y); }, Type::logical},
    {"&", [](double x, double y) { return truth(x != 0 && y != 0); }, Type::logical,
     [](double x) { return x == 0; }},
    {"|", [](double x, double y) { return truth(x != 0 || y != 0); }, Type::logical,
     [](double x) { return x < 0 || x > 0; }},
    {"pmin", [](double x, double y) { return std::min(x, y); }},
    {"pmax", [](double x, double y) { return std::max(x, y); }},
});

template <class Function>
Value elementwise(const Application& call, const Value& x, Type type, const Function& function) {
  Value result{type, call.numbers(x)};
  for (double& element : result.numbers)
    element = std::isnan(element) ? element : function(element);
  return result;
}

bool has_texts(const Application& call) {
  return std::ranges::count(call.values(), Type::texts, &Value::type) > 0;
}

Value texts_compared(const Application& call) {
  Value result{Type::logical, std::vector<double>(call.common_length())};
  const std::vector<std::string> left = as_texts(call.values()[0]);
  const std::vector<std::string> right = as_texts(call.values()[1]);
  for (std::size_t k = 0; k < result.size(); ++k) {
    const std::string& x = recycled(left, k);
    const std::string& y = recycled(right, k);
    result.numbers[k] = x.empty() || y.empty() ? NAN : truth((x == y) == (call.name() == "=="));
  }
  return result;
}

/// From the left, if there are more than two.
Value pairwise(const Application& call, const Binary& function) {
  if ((function.name == "==" || function.name == "!=") && has_texts(call))
    return texts_compared(call);
  call.require_no_labels();
  Value result{function.type, std::vector<double>(call.common_length())};
  const auto is_decisive = [&](double x) { return function.decisive && function.decisive(x); };
  for (const Value& value : call.values()) {
    const std::vector<double>& numbers = call.numbers(value);
    for (std::size_t k = 0; k < result.size(); ++k) {
      double& x = result.numbers[k];
      const double y = recycled(numbers, k);
      const bool unknown = std::isunordered(x, y) && !is_decisive(x) && !is_decisive(y);
      x = &value == call.values().data() ? y : (unknown ? NAN : function.of(x, y));
    }
  }
  return result;
}

Value logarithm(Application& call) {
  const auto given = call.bind({"x", "base"});
  const double base = call.number(given[1]);
  return elementwise(call, *given[0], Type::numbers, [&](double x) {
    if (given[1] == nullptr) return std::log(x);
    return base == 2 ? std::log2(x) : (base == 10 ? std::log10(x) : std::log(x) / std::log(base));
  });
}

/// To the nearer of the two doubles that stand for its neighbours, and at a tie to the even one.
Value rounded(Application& call) {
  const auto given = call.bind({"x", "digits"});
  const double digits = std::round(call.number(given[1]));
  const double unit = std::pow(10.0, std::abs(digits));
  return elementwise(call, *given[0], Type::numbers, [&](double x) {
    const double scaled = digits < 0 ? std::abs(x) / unit : std::abs(x) * unit;
    if (!(scaled < 1e15)) return x;  // it has no more digits
    const auto unscaled = [&](double whole) { return digits < 0 ? whole * unit : whole / unit; };
    const double down = unscaled(std::floor(scaled));
    const double up = unscaled(std::ceil(scaled));
    const double lead = (up - std::abs(x)) - (std::abs(x) - down);
    const bool goes_down = lead > 0 || (lead == 0 && std::fmod(std::floor(scaled), 2) == 0);
    return std::copysign(goes_down ? down : up, x);
  });
}

Value membership(Application& call) {
  const Value& x = call.values()[0];
  const Value& table = call.values()[1];
  if (x.size() == 0) call.fail("needs values");
  Value result{Type::logical};
  if (has_texts(call)) {
    const std::vector<std::string> listed = as_texts(table);
    const std::set<std::string_view> known(listed.begin(), listed.end());
    for (const std::string& text : as_texts(x))
      result.numbers.push_back(truth(known.contains(text)));
    return result;
  }
  std::vector<double> known = table.numbers;
  const bool lists_na = std::erase_if(known, [](double y) { return std::isnan(y); }) > 0;
  std::sort(known.begin(), known.end());
  for (const double y : x.numbers)
    result.numbers.push_back(
        truth(std::isnan(y) ? lists_na : std::ranges::binary_search(known, y)));
  return result;
}

Value where_missing(Application& call) {
  const Value& x = *call.bind({"x"})[0];
  if (x.size() == 0) call.fail("needs values");
  Value result{Type::logical};
  for (const double number : x.numbers) result.numbers.push_back(truth(std::isnan(number)));
  for (const std::string& text : x.texts) result.numbers.push_back(truth(text.empty()));
  return result;
}

Value choice(Application& call) {
  const auto given = call.bind({"test", "yes", "no"}, 3);
  const std::vector<double>& test = call.numbers(*given[0]);
  if (test.size() != call.common_length()) call.fail("needs a test for each value");
  const auto chosen = [&](const auto& yes, const auto& no, const auto& unknown) {
    std::vector elements(test.size(), unknown);
    for (std::size_t k = 0; k < test.size(); ++k) {
      if (!std::isnan(test[k])) elements[k] = recycled(test[k] != 0 ? yes : no, k);
    }
    return elements;
  };
  const Type type = std::max(given[1]->type, given[2]->type);
  if (type != Type::texts) return {type, chosen(given[1]->numbers, given[2]->numbers, double{NAN})};
  return {type, {}, chosen(as_texts(*given[1]), as_texts(*given[2]), std::string())};
}

/// Unlike R's, it leaves NA missing.
Value pasted(Application& call) {
  const std::optional<Value> given = call.name() == "paste" ? call.take("sep") : std::nullopt;
  if (given && given->texts.size() != 1) call.fail("needs one text for 'sep'");
  const std::string separator = given ? given->texts[0] : (call.name() == "paste" ? " " : "");
  call.require_no_labels();
  Value result{Type::texts, {}, std::vector<std::string>(call.common_length())};
  for (const Value& value : call.values()) {
    const std::vector<std::string> parts = as_texts(value);
    for (std::size_t k = 0; k < result.size(); ++k) {
      std::string& text = result.texts[k];
      const std::string& part = recycled(parts, k);
      if (&value == call.values().data() || part.empty()) {
        text = part;
      } else if (!text.empty()) {
        text.append(separator).append(part);
      }
      if (text.size() > longest_pasted) call.fail("makes a text that is too long");
    }
  }
  return result;
}

Value as_is(Application& call) {
  Value result = *call.bind({"x"})[0];
  result.as_is = true;
  return result;
}

Value as_character(Application& call) {
  const Value& x = *call.bind({"x"})[0];
  if (x.size() == 0) call.fail("needs values");
  return {Type::texts, {}, as_texts(x)};
}

struct Function {
  std::string_view name;
  Value (*of)(Application&);
};

constexpr auto other_functions = std::to_array<Function>({
    {"", concatenation},  // parentheses
    {"c", concatenation},
    {":", colon_range},
    {"seq", sequence},
    {"rep", repetition},
    {"I", as_is},
    {"log", logarithm},
    {"round", rounded},
    {"%in%", membership},
    {"is.na", where_missing},
    {"ifelse", choice},
    {"paste", pasted},
    {"paste0", pasted},
    {"as.character", as_character},
    {"scale", standardized},
    {"min", summary},
    {"max", summary},
    {"sum", summary},
    {"mean", summary},
    {"median", summary},
    {"var", summary},
    {"sd", summary},
});

template <class Table>
const typename Table::value_type* row_of(const Table& table, std::string_view name) {
  const auto* row = std::ranges::find(table, name, &Table::value_type::name);
  return row == table.end() ? nullptr : row;
}

}  // namespace

bool is_function(std::string_view name) {
  return row_of(unary_functions, name) != nullptr || row_of(binary_functions, name) != nullptr ||
         row_of(other_functions, name) != nullptr;
}

std::string why_no_function(const std::string& name) {
  std::string_view advice =
      "Write its value out or, if it is one for each node, add it to the node table";
  if (name == "factor" || name == "as.factor")
    advice = "Leave it out: nodefactor, nodematch and nodemix take any attribute as categories";
  if (name == "cbind" || name == "poly") advice = "Give each column a term of its own";
  if (name == "cut") advice = "Use ifelse() or %/%, or add the groups to the node table";
  if (name == "function") advice = "Write a formula, such as ~log(x)";
  if (name == "matrix" || name == "as.matrix" || name == "outer")
    advice = "Give a covariate with --edgecov NAME=FILE, and cells of a table by their positions";
  return fmt::format("R's {}() is not supported. {}", name, advice);
}

Value result_of(Application& call) {
  if (const Function* function = row_of(other_functions, call.name())) return function->of(call);
  const Unary* unary = row_of(unary_functions, call.name());
  const Binary* binary = row_of(binary_functions, call.name());
  if (binary != nullptr && (unary == nullptr || call.values().size() == 2))
    return pairwise(call, *binary);
  return elementwise(call, *call.bind({"x"})[0], unary->type, unary->of);
}

}  // namespace vrbea::syntax
