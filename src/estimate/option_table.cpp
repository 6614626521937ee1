#include "estimate/option_table.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <vector>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

const std::vector<std::string>& method_names() {
  static const std::vector<std::string> names{"auto", "vrbea", "mele-zhu", "mple", "mcmc-mle"};
  return names;
}

struct Range {
  const char* description;
  bool (*holds)(double);
};
constexpr Range positive{"a number above 0", [](double x) { return x > 0; }};
constexpr Range not_negative{"a number that is 0 or more", [](double x) { return x >= 0; }};
constexpr Range below_half{"a number from 1e-15 to 0.49",
                           [](double x) { return x >= 1e-15 && x <= 0.49; }};

[[noreturn]] void refuse(std::string_view text, std::string_view wanted,
                         std::string_view hint = "") {
  throw InputError(fmt::format("'{}' is not {}.{}", text, wanted, hint));
}

/// An option whose value is `field(options)`, read by `parse` and written by `show`.
template <class Field, class Parse, class Show>
Option option(const char* name, Option::Type type, std::string help, Field field, Parse parse,
              Show show) {
  return {name, type, std::move(help),
          [=](FitOptions& options, std::string_view text) { field(options) = parse(text); },
          [=](FitOptions options) -> std::string {
            const auto& value = field(options);
            if constexpr (requires { value.has_value(); }) {
              return value ? show(*value) : "";
            } else {
              return show(value);
            }
          }};
}

constexpr auto plainly = [](auto value) { return fmt::format("{}", value); };

template <class Field>
Option flag(const char* name, const char* help, Field field) {
  const auto parse = [](std::string_view text) {
    if (text != "true" && text != "false") refuse(text, "true or false");
    return text == "true";
  };
  return option(name, Option::Type::flag, help, field, parse, plainly);
}

template <class Field>
Option number(const char* name, const char* help, Range range, Field field) {
  const auto parse = [range](std::string_view text) {
    const std::optional<double> value = parse_number(text);
    if (!value || !range.holds(*value)) refuse(text, range.description);
    return *value;
  };
  return option(name, Option::Type::number, help, field, parse, plainly);
}

std::int64_t parse_count(std::string_view text) {
  const std::optional<double> value = parse_number(text);
  if (!value || *value < 1 || *value > 1e15 || *value != static_cast<std::int64_t>(*value)) {
    refuse(text, "a whole number that is 1 or more");
  }
  return static_cast<std::int64_t>(*value);
}

std::int64_t parse_chains(std::string_view text) {
  constexpr std::int64_t most = 4096;  // each has a network of its own, and a burn-in
  const std::int64_t chains = parse_count(text);
  if (chains > most) refuse(text, fmt::format("a whole number from 1 to {}", most));
  return chains;
}

template <class Field>
Option count(const char* name, const char* help, Field field) {
  return option(name, Option::Type::integer, help, field, parse_count, plainly);
}

template <class Enum, class Field>
Option choice(const char* name, const char* help, const std::vector<std::string>& names,
              Field field) {
  const auto parse = [names](std::string_view text) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) refuse(text, listed(names, "or"), suggestion(text, names));
    return static_cast<Enum>(found - names.begin());
  };
  const auto show = [names](Enum value) { return names.at(static_cast<std::size_t>(value)); };
  return option(name, Option::Type::choice, fmt::format("{}: {}", help, listed(names, "or")), field,
                parse, show);
}

std::uint64_t parse_seed(std::string_view text) {
  std::uint64_t seed = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, seed);
  if (error != std::errc{} || stop != end) refuse(text, "a whole number from 0 to 2^64 - 1");
  return seed;
}

/// Also takes Inf and -Inf.
std::optional<double> parse_extended(std::string_view text) {
  for (const std::string_view word : {"Inf", "inf", "+Inf", "+inf", "-Inf", "-inf"}) {
    if (text == word) return word[0] == '-' ? -unbounded : unbounded;
  }
  return parse_number(text);
}

template <auto parse_item>
std::vector<double> parse_numbers(std::string_view text) {
  std::vector<double> values;
  for (std::size_t begin = 0; !text.empty() && begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    std::string item(text.substr(begin, end - begin));
    item.erase(0, item.find_first_not_of(' '));
    item.erase(item.find_last_not_of(' ') + 1);
    const std::optional<double> value = parse_item(item);
    if (!value) refuse(text, "a list of numbers joined by commas");
    values.push_back(*value);
    begin = end + 1;
  }
  return values;
}

std::vector<Option> make_table() {
  using O = FitOptions;
  const auto joined = [](const std::vector<double>& values) {
    return fmt::format("{}", fmt::join(values, ","));
  };
  // clang-format off
  return {
    choice<Method>("method", "The estimator", method_names(), [](O& o) -> auto& { return o.method; }),
    choice<Scale>("scale", "The scale of the start and the estimates", {"natural", "paper"},
                  [](O& o) -> auto& { return o.scale; }),
    option("start", Option::Type::numbers, "Starting coefficients, one per term",
           [](O& o) -> auto& { return o.start; }, parse_numbers<parse_number>, joined),
    option("offset_coef", Option::Type::numbers, "The coefficients of the offset() terms, -Inf and Inf included",
           [](O& o) -> auto& { return o.model.offset_coef; }, parse_numbers<parse_extended>, joined),
    option("constraints", Option::Type::text, "Constraints as in ergm, such as 'bd(maxout=6)' or 'edges'",
           [](O& o) -> auto& { return o.model.constraints; },
           [](std::string_view text) { return std::string(text); }, plainly),
    option("seed", Option::Type::integer, "The seed of every random draw",
           [](O& o) -> auto& { return o.seed; }, parse_seed, plainly),
    flag("loglik", "Estimate the log-likelihood, which costs MCMC-MLE extra time",
         [](O& o) -> auto& { return o.loglik; }),
    choice<Schedule>("schedule", "VRBEA's solver", {"adaptive", "paper"},
                     [](O& o) -> auto& { return o.schedule; }),
    choice<ObjectiveKind>("objective", "VRBEA's objective", {"corrected", "mean-field", "cluster"},
                          [](O& o) -> auto& { return o.objective; }),
    flag("dense", "Give each node a class of its own", [](O& o) -> auto& { return o.dense; }),
    number("epsilon", "The penalty on mu (0.01 in the paper's schedule, else 0)", not_negative,
           [](O& o) -> auto& { return o.epsilon; }),
    number("eta", "Algorithm 1: the barrier's speed", not_negative,
           [](O& o) -> auto& { return o.paper.eta; }),
    count("inner_steps", "Algorithm 1: K", [](O& o) -> auto& { return o.paper.inner_steps; }),
    count("outer_steps", "Algorithm 1: T", [](O& o) -> auto& { return o.paper.outer_steps; }),
    number("inner_rate", "Algorithm 1: alpha", positive,
           [](O& o) -> auto& { return o.paper.inner_rate; }),
    number("outer_rate", "Algorithm 1: xi", positive,
           [](O& o) -> auto& { return o.paper.outer_rate; }),
    number("zeta", "Algorithm 1: mu is kept within [zeta, 1 - zeta]", below_half,
           [](O& o) -> auto& { return o.paper.zeta; }),
    number("gamma", "Algorithm 1: the weight of the gap in the traced energy", not_negative,
           [](O& o) -> auto& { return o.paper.gamma; }),
    count("restarts", "Mele-Zhu: random starts of each fixed-point iteration",
          [](O& o) -> auto& { return o.mele_zhu.restarts; }),
    number("tolerance", "Mele-Zhu: the least gain in Gamma / n^2 that continues the iteration",
           positive, [](O& o) -> auto& { return o.mele_zhu.tolerance; }),
    number("precision", "MCMC-MLE: the largest Monte Carlo error, in standard errors", positive,
           [](O& o) -> auto& { return o.mcmc.precision; }),
    option("chains", Option::Type::integer, "MCMC-MLE: the chains in all, which ranks and threads share",
           [](O& o) -> auto& { return o.mcmc.chains; }, parse_chains, plainly),
  };
  // clang-format on
}

void require(bool condition, std::string_view message) {
  if (!condition) throw InputError(std::string(message));
}

}  // namespace

std::span<const Option> option_table() {
  static const std::vector<Option> table = make_table();
  return table;
}

const Option* find_option(std::string_view name) {
  const auto found = std::ranges::find(option_table(), name, &Option::name);
  return found == option_table().end() ? nullptr : &*found;
}

FitOptions settled(FitOptions options) {
  const bool paper = options.schedule == Schedule::paper;
  const bool asks_for_vrbea = paper || options.objective || options.epsilon || options.dense;
  if (options.method == Method::automatic && asks_for_vrbea) options.method = Method::vrbea;
  const bool vrbea = options.method == Method::vrbea;
  const bool mele_zhu = options.method == Method::mele_zhu;

  require(vrbea || !(paper || options.objective || options.epsilon),
          "schedule, objective and epsilon are options of the method vrbea.");
  require(vrbea || mele_zhu || !options.dense,
          "dense is an option of the methods vrbea and mele-zhu.");
  require(paper || options.paper == PaperSettings{},
          "eta, zeta, gamma and the inner and outer steps and rates belong to Algorithm 1. Choose "
          "the schedule 'paper' to run it.");
  require(
      !paper || options.objective.value_or(ObjectiveKind::mean_field) == ObjectiveKind::mean_field,
      "the schedule 'paper' runs on the mean-field objective alone.");
  require(mele_zhu || options.mele_zhu == MeleZhuSettings{},
          "restarts and tolerance are options of the method mele-zhu.");
  require(options.method == Method::automatic || options.method == Method::mcmc_mle ||
              options.mcmc == McmcSettings{},
          "precision and chains are options of the method mcmc-mle.");

  if (paper) options.objective = ObjectiveKind::mean_field;
  if (vrbea) options.epsilon = options.epsilon.value_or(paper ? 0.01 : 0.0);
  return options;
}

std::string_view name_of(Method method) {
  return method_names().at(static_cast<std::size_t>(method));
}

}  // namespace vrbea
