#include "model/syntax/vectors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace vrbea::syntax {
namespace {

constexpr double longest_vector = 5000;
/// A sequence reaches an end that it misses only by rounding, as R's does.
constexpr double step_slack = 1e-10;

std::size_t checked_length(const Application& call, double length) {
  if (!(length <= longest_vector))
    call.fail(fmt::format("makes a vector that is too long: the limit is {}", longest_vector));
  if (length < 1) call.fail("makes an empty vector");
  return static_cast<std::size_t>(length);
}

Value steps(const Application& call, double from, double by, double count) {
  Value result{.type = Value::Type::numbers};
  result.numbers.resize(checked_length(call, count));
  for (std::size_t k = 0; k < result.size(); ++k)
    result.numbers[k] = from + static_cast<double>(k) * by;
  return result;
}

Value steps_to(const Application& call, double from, double to, double by) {
  return steps(call, from, by, from == to ? 1 : std::floor((to - from) / by + step_slack) + 1);
}

double mean_of(const std::vector<double>& x) {
  return static_cast<double>(std::accumulate(x.begin(), x.end(), 0.0L) / x.size());
}

/// The squares about `centre`, over one less than their count.
double variance_about(const std::vector<double>& x, double centre) {
  long double squares = 0;
  for (const double value : x) squares += (value - centre) * (value - centre);
  return static_cast<double>(squares / (x.size() - 1));
}

double summary_of(const std::string& name, std::vector<double> x) {
  if (name == "sum") return static_cast<double>(std::accumulate(x.begin(), x.end(), 0.0L));
  if (name == "mean") return mean_of(x);
  if (name == "var") return variance_about(x, mean_of(x));
  if (name == "sd") return std::sqrt(variance_about(x, mean_of(x)));
  std::sort(x.begin(), x.end());
  if (name == "median") return (x[(x.size() - 1) / 2] + x[x.size() / 2]) / 2;
  return name == "min" ? x.front() : x.back();
}

bool is_na(double x) { return std::isnan(x); }

}  // namespace

Value concatenation(Application& call) {
  if (call.values().size() == 1) return call.values()[0];
  Value all;
  double length = 0;
  for (const Value& part : call.values()) {
    all.type = std::max(all.type, part.type);
    length += static_cast<double>(part.size());
  }
  if (all.type == Value::Type::null) return all;
  checked_length(call, length);
  for (const Value& part : call.values()) {
    if (all.type == Value::Type::texts) {
      for (std::string& text : as_texts(part)) all.texts.push_back(std::move(text));
    } else {
      all.numbers.insert(all.numbers.end(), part.numbers.begin(), part.numbers.end());
    }
  }
  return all;
}

Value colon_range(Application& call) {
  const double from = call.number(&call.values()[0]);
  const double to = call.number(&call.values()[1]);
  return steps_to(call, from, to, to < from ? -1 : 1);
}

Value sequence(Application& call) {
  const auto given = call.bind({"from", "to", "by", "length.out"}, 0);
  const double from = call.number(given[0], 1);
  const double to = call.number(given[1], 1);
  if (given[0] != nullptr && call.values().size() == 1)
    return steps_to(call, 1, from, from < 1 ? -1 : 1);
  if (given[3] == nullptr)
    return steps_to(call, from, to, call.number(given[2], to < from ? -1 : 1));
  const double count = std::ceil(call.number(given[3]));
  if (given[0] != nullptr && given[1] != nullptr) {
    if (given[2] != nullptr) call.fail("has too many arguments");
    return steps(call, from, count > 1 ? (to - from) / (count - 1) : 0, count);
  }
  const double by = call.number(given[2], 1);
  return steps(call, given[1] != nullptr ? to - (count - 1) * by : from, by, count);
}

Value repetition(Application& call) {
  const auto given = call.bind({"x", "times", "length.out", "each"});
  const Value& x = *given[0];
  const std::size_t each = checked_length(call, call.number(given[3], 1));
  const std::size_t round = checked_length(call, static_cast<double>(x.size() * each));
  std::vector<std::size_t> picks;
  if (given[2] == nullptr && given[1] != nullptr && given[1]->size() > 1) {
    const std::vector<double>& times = call.numbers(*given[1]);
    if (times.size() != round || !std::ranges::all_of(times, [](double t) { return t >= 0; }))
      call.fail("needs one count in 'times', or one for each value");
    checked_length(call, std::accumulate(times.begin(), times.end(), 0.0));
    for (std::size_t k = 0; k < round; ++k)
      picks.insert(picks.end(), static_cast<std::size_t>(times[k]), k / each);
    checked_length(call, static_cast<double>(picks.size()));
  } else {
    picks.resize(checked_length(call, given[2] != nullptr ? call.number(given[2])
                                                          : std::floor(call.number(given[1], 1)) *
                                                                static_cast<double>(round)));
    for (std::size_t k = 0; k < picks.size(); ++k) picks[k] = k % round / each;
  }
  Value result{.type = x.type};
  for (const std::size_t k : picks)
    x.texts.empty() ? result.numbers.push_back(x.numbers[k]) : result.texts.push_back(x.texts[k]);
  return result;
}

Value summary(Application& call) {
  const std::optional<Value> omit = call.take("na.rm");
  call.require_no_labels();
  const std::string& name = call.name();
  if (call.values().size() != 1 && name != "min" && name != "max" && name != "sum")
    call.fail("takes one vector, and na.rm by name");
  std::vector<double> x;
  for (const Value& part : call.values()) {
    const std::vector<double>& numbers = call.numbers(part);
    x.insert(x.end(), numbers.begin(), numbers.end());
  }
  const bool spoilt = std::erase_if(x, is_na) > 0 && !(omit && call.number(&*omit) != 0);
  return {Value::Type::numbers, {spoilt || x.empty() ? NAN : summary_of(name, std::move(x))}};
}

Value standardized(Application& call) {
  const auto given = call.bind({"x", "center", "scale"});
  Value result{Value::Type::numbers, call.numbers(*given[0])};
  std::vector<double> known = result.numbers;
  std::erase_if(known, is_na);
  // Each of the two is a number, TRUE for the data's own, or FALSE for none.
  const auto chosen = [&](const Value* choice, double own, double none) {
    if (choice != nullptr && choice->type != Value::Type::logical) return call.number(choice);
    return call.number(choice, 1) != 0 ? own : none;
  };
  const double centre = chosen(given[1], mean_of(known), 0);
  const double scale = chosen(given[2], std::sqrt(variance_about(known, centre)), 1);
  for (double& x : result.numbers) x = (x - centre) / scale;
  return result;
}

}  // namespace vrbea::syntax
