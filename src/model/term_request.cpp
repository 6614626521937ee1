#include "model/term_request.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "model/node_attribute.hpp"
#include "model/syntax/application.hpp"
#include "model/syntax/argument_matching.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace vrbea {

std::string_view TermRequest::prefix() const {
  constexpr std::array<std::string_view, 5> prefixes{"", "o", "i", "b1", "b2"};
  return prefixes.at(static_cast<std::size_t>(ends_));
}

NodeRange TermRequest::counted_nodes() const {
  if (ends_ != Ends::b1 && ends_ != Ends::b2) return {0, nodes()};
  return network_.graph.mode(ends_ == Ends::b1 ? 1 : 2);
}

void TermRequest::fail(std::string_view cause) const {
  fail_at(formula_, call_.position, fmt::format("{} {}", call_.name, cause));
}

void TermRequest::bind(std::initializer_list<std::string_view> parameters) {
  std::vector<std::string> names;
  for (const std::string_view name : parameters)
    names.emplace_back(name.substr(name[0] == '!' ? 1 : 0));
  std::vector<std::string> labels;
  for (const TermArgument& given : call_.arguments) {
    // Until ergm 3.10 'attr' had the longer name.
    const bool is_old_name = given.name.size() > 4 &&
                             std::string_view("attrname").starts_with(given.name) &&
                             std::ranges::count(names, "attr") > 0;
    labels.push_back(is_old_name ? "attr" : given.name);
  }
  const std::vector<std::string> matched =
      syntax::matched_parameters(labels, names, [&](std::string_view cause) { fail(cause); });
  for (std::size_t k = 0; k < matched.size(); ++k) {
    const TermArgument& given = call_.arguments[k];
    bound_.emplace(matched[k], &given);
    const bool is_false =
        given.type == TermArgument::Type::logical && given.numbers == std::vector{0.0};
    if (std::ranges::count(parameters, "!" + matched[k]) > 0 && !given.is_null() && !is_false) {
      fail(fmt::format("has the argument '{}' in statnet, but vrbea does not support it",
                       matched[k]));
    }
  }
}

const TermArgument& TermRequest::argument(const std::string& parameter) const {
  if (!has(parameter)) fail(fmt::format("needs the argument '{}'", parameter));
  return *bound_.at(parameter);
}

void TermRequest::refuse(const std::string& parameter, std::string_view needed) const {
  const std::string& why = argument(parameter).why_text;
  fail(fmt::format("needs {} for '{}'{}{}", needed, parameter, why.empty() ? "" : ", and ", why));
}

std::string TermRequest::text(const std::string& parameter) const {
  const TermArgument& given = argument(parameter);
  if (given.texts.size() != 1) fail(fmt::format("needs one name, in quotes, for '{}'", parameter));
  return given.texts[0];
}

double TermRequest::number(const std::string& parameter) const {
  const TermArgument& given = argument(parameter);
  if (given.type != TermArgument::Type::numbers || given.numbers.size() != 1 ||
      !std::isfinite(given.numbers[0])) {
    refuse(parameter, "one number");
  }
  return given.numbers[0];
}

std::vector<double> TermRequest::numbers(const std::string& parameter) const {
  const TermArgument& given = argument(parameter);
  const bool all_na = std::ranges::all_of(given.numbers, [](double x) { return std::isnan(x); });
  if (given.numbers.empty() || (given.type != TermArgument::Type::numbers && !all_na))
    refuse(parameter, "numbers");
  return given.numbers;
}

bool TermRequest::flag(const std::string& parameter) const {
  if (!has(parameter)) return false;
  const TermArgument& given = argument(parameter);
  if (given.numbers.size() != 1 || std::isnan(given.numbers[0])) refuse(parameter, "TRUE or FALSE");
  return given.numbers[0] != 0;
}

std::vector<Node> TermRequest::whole_numbers(const std::string& parameter, Node least,
                                             bool allows_inf) const {
  const TermArgument& given = argument(parameter);
  const auto fits = [&](double x) {
    return x >= least && (x < 1e9 || (allows_inf && std::isinf(x))) && x == std::floor(x);
  };
  if (given.type != TermArgument::Type::numbers || !std::ranges::all_of(given.numbers, fits)) {
    refuse(parameter, fmt::format("whole numbers from {} up", least));
  }
  require_room(given.numbers.size());
  std::vector<Node> numbers(given.numbers.size());
  std::ranges::transform(given.numbers, numbers.begin(),
                         [](double x) { return std::isinf(x) ? no_limit : static_cast<Node>(x); });
  return numbers;
}

const TermArgument& TermRequest::attribute_argument(const std::string& parameter) const {
  const TermArgument& given = argument(parameter);
  if (!given.formula && given.texts.empty()) {
    fail(fmt::format(
        "needs for '{}' a node attribute: its name in quotes, or a formula such as ~log(x)",
        parameter));
  }
  constexpr std::size_t most_attributes = 100;
  if (given.texts.size() > most_attributes) fail("is given too many attributes");
  return given;
}

std::string TermRequest::attribute_name(const std::string& parameter) const {
  return NodeAttribute(formula_, attribute_argument(parameter), network_.nodes).name();
}

std::vector<double> TermRequest::attribute_numbers(const std::string& parameter,
                                                   std::optional<NodeRange> only) const {
  const TermArgument& given = attribute_argument(parameter);
  if (given.texts.size() > 1) fail("takes one attribute. Give each a term of its own");
  return NodeAttribute(formula_, given, network_.nodes)
      .numbers(only.value_or(NodeRange{0, nodes()}));
}

Factor TermRequest::attribute_factor(const std::string& parameter,
                                     std::optional<NodeRange> only) const {
  return NodeAttribute(formula_, attribute_argument(parameter), network_.nodes)
      .factor(only.value_or(NodeRange{0, nodes()}));
}

std::vector<std::size_t> TermRequest::places_of_labels(
    const TermArgument& given, const std::vector<std::string>& labels) const {
  std::vector<std::size_t> places;
  for (const std::string& label : syntax::as_texts(given)) {
    auto found = std::ranges::find(labels, label);
    if (found == labels.end()) found = std::ranges::find(labels, normalized(label));
    const std::optional<double> number = parse_number(label);
    if (found == labels.end() && number && given.texts.empty())
      found = std::ranges::find(labels, number, parse_number);
    if (found == labels.end()) {
      const std::string hint = suggestion(label, labels);
      fail(fmt::format(
          "has no level '{}'{}", label,
          hint.empty() && !given.why_text.empty() ? ", and " + given.why_text : "." + hint));
    }
    places.push_back(found - labels.begin());
  }
  require_distinct(places);
  return places;
}

void TermRequest::require_distinct(std::vector<std::size_t> picked) const {
  std::ranges::sort(picked);
  if (std::ranges::adjacent_find(picked) != picked.end()) fail("is given a level twice");
}

std::vector<std::size_t> TermRequest::selection(const std::string& parameter,
                                                const std::vector<std::string>& labels,
                                                std::size_t dropped) const {
  std::vector<std::size_t> all(labels.size());
  std::iota(all.begin(), all.end(), 0);
  if (!has(parameter)) return {all.begin() + std::min(dropped, all.size()), all.end()};
  const TermArgument& given = argument(parameter);
  if (given.is_null()) return all;
  if (given.as_is || !given.texts.empty()) return places_of_labels(given, labels);
  const std::vector<double>& numbers = given.numbers;
  if (given.type == TermArgument::Type::logical && numbers.size() <= labels.size() &&
      std::ranges::none_of(numbers, [](double x) { return std::isnan(x); })) {
    // R repeats a logical index to the length of what it selects from.
    std::erase_if(all, [&](std::size_t k) { return numbers[k % numbers.size()] == 0; });
    return all;
  }

  const bool leaves_out = !numbers.empty() && numbers[0] < 0;
  const auto is_position = [&](double number) {
    const double place = leaves_out ? -number : number;
    return place >= 1 && place <= static_cast<double>(labels.size()) && place == std::floor(place);
  };
  if (given.type != TermArgument::Type::numbers || !std::ranges::all_of(numbers, is_position)) {
    fail(
        fmt::format("needs for '{}' levels in quotes, or positions from 1 to {}, all positive "
                    "or all negative",
                    parameter, labels.size()));
  }
  std::vector<std::size_t> picked(numbers.size());
  std::ranges::transform(numbers, picked.begin(),
                         [](double x) { return static_cast<std::size_t>(std::abs(x)) - 1; });
  require_distinct(picked);
  if (!leaves_out) return picked;
  std::erase_if(all, [&](std::size_t k) { return std::ranges::count(picked, k) > 0; });
  return all;
}

std::vector<std::size_t> TermRequest::selection_or_base(const std::string& parameter,
                                                        const std::vector<std::string>& labels,
                                                        std::size_t dropped) const {
  const bool by_base = has("base") && !has(parameter);
  std::vector<std::size_t> chosen = selection(parameter, labels, by_base ? 0 : dropped);
  if (by_base && has_value("base")) {
    const std::vector<double> given = numbers("base");
    const bool keeps = std::ranges::any_of(given, [](double x) { return x < 0; });
    if (keeps) chosen.clear();
    for (const double base : given) {
      if (base != std::floor(base) || (keeps && (base > 0 || -base > std::ssize(labels)))) {
        fail(fmt::format("needs for 'base' positions from 1 to {}, all positive or all negative",
                         labels.size()));
      }
      if (base < 0) chosen.push_back(static_cast<std::size_t>(-base) - 1);
      std::erase_if(chosen, [&](std::size_t k) { return static_cast<double>(k + 1) == base; });
    }
    require_distinct(chosen);
  }
  require_room(chosen.size());
  return chosen;
}

void TermRequest::require_room(std::size_t coefficients) const {
  if (coefficients == 0) fail("has no coefficient here: the attribute has too few levels");
  if (coefficients > most_coefficients) {
    fail(
        fmt::format("would have {} coefficients, and a model may have {}. For a numeric "
                    "attribute, use nodecov or absdiff",
                    coefficients, most_coefficients));
  }
}

}  // namespace vrbea
