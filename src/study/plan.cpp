#include "study/plan.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "estimate/fit.hpp"
#include "estimate/option_table.hpp"
#include "model/formula.hpp"

namespace vrbea::study {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

template <class Items, class Show>
std::string list_text(const Items& items, const Show& show) {
  std::vector<std::string> texts(items.size());
  std::ranges::transform(items, texts.begin(), show);
  return fmt::format("[{}]", fmt::join(texts, ", "));
}

std::string covariate_text(const DrawnCovariate& covariate) {
  std::string kind = fmt::format("of the levels {}", fmt::join(covariate.levels, ", "));
  if (covariate.distribution == DrawnCovariate::Distribution::normal) kind = "normal";
  if (covariate.distribution == DrawnCovariate::Distribution::uniform) kind = "uniform";
  return fmt::format("{} {} {}", covariate.name, kind, vector_text(covariate.parameters));
}

/// Without comments, and the spaces that are outside quotes.
std::string compact(std::string_view formula) {
  std::string text;
  char quote = 0;
  for (const char c : on_one_line(formula)) {
    if (quote != 0 || static_cast<unsigned char>(c) > ' ') text += c;
    if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
    } else if (c == quote) {
      quote = 0;
    }
  }
  return text;
}

/// All that decides a fit's result, but the node table. Plans with the same estimators have lists
/// of the same length.
Settings settings(const Plan& plan) {
  Settings all{{"model", compact(plan.model)},
               {"offset_coef", fmt::format("{}", fmt::join(plan.settings.offset_coef, ", "))},
               {"constraints", compact(plan.settings.constraints)},
               {"missing", fmt::format("{}", plan.missing_share)},
               {"scale", std::string(name_of(plan.scale))},
               {"sizes", fmt::format("[{}]", fmt::join(plan.sizes, ", "))},
               {"truths", list_text(plan.truths, vector_text)},
               {"perturbations", fmt::format("[{}]", fmt::join(plan.perturbations, ", "))},
               {"seed", std::to_string(plan.seed)},
               {"burn_in", plan.burn_in == 0 ? "" : std::to_string(plan.burn_in)},
               {"traces", std::to_string(plan.traces)},
               {"directed", plan.directed ? "true" : "false"},
               {"bipartite", plan.bipartite},
               {"covariates", list_text(plan.covariates, covariate_text)},
               {"estimators", list_text(plan.estimators, &Estimator::name)}};
  for (const Estimator& estimator : plan.estimators) {
    for (const Option& option : option_table()) {
      if (option.name == "constraints") continue;  // the plan's own, however they are spelt
      all.emplace_back(fmt::format("{} of the estimator '{}'", option.name, estimator.name()),
                       option.get(estimator.options));
    }
  }
  return all;
}

bool same_nodes(const std::optional<NodeTable>& a, const std::optional<NodeTable>& b) {
  if (!a || !b) return !a && !b;
  return a->ids == b->ids && a->attributes == b->attributes;
}

}  // namespace

std::string Estimator::swept_text() const {
  std::string text;
  for (const auto& [option, value, number] : swept) {
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", option, value);
  }
  return text;
}

std::string Estimator::name() const { return swept.empty() ? label : label + ' ' + swept_text(); }

std::string Plan::description() const {
  std::string line = on_one_line(model);
  if (!settings.offset_coef.empty()) line += ", offsets at " + vector_text(settings.offset_coef);
  if (!settings.constraints.empty()) line += ", under " + on_one_line(settings.constraints);
  if (missing_share > 0)
    line += fmt::format(", with {:g}% of the dyads missing", 100 * missing_share);
  return line;
}

std::size_t Plan::starts() const { return std::max<std::size_t>(perturbations.size(), 1); }

std::int64_t Plan::cells_per_network() const {
  return static_cast<std::int64_t>(starts() * estimators.size());
}

std::int64_t Plan::cells() const {
  return std::ssize(sizes) * std::ssize(truths) * cells_per_network();
}

Cell Plan::cell(std::int64_t number) const {
  const auto network = static_cast<std::size_t>(number / cells_per_network());
  const auto within = static_cast<std::size_t>(number % cells_per_network());
  return {.size = network / truths.size() % sizes.size(),
          .truth = network % truths.size(),
          .perturbation = within / estimators.size(),
          .estimator = within % estimators.size()};
}

std::int64_t Plan::number(const Cell& cell) const {
  const std::size_t network = cell.size * truths.size() + cell.truth;
  return static_cast<std::int64_t>((network * starts() + cell.perturbation) * estimators.size() +
                                   cell.estimator);
}

double Plan::perturbation(const Cell& cell) const {
  return perturbations.empty() ? missing : perturbations.at(cell.perturbation);
}

std::string vector_text(const std::vector<double>& values) {
  return fmt::format("({})", fmt::join(values, ", "));
}

std::optional<std::string> difference(const Plan& earlier, const Plan& later) {
  const Settings before = settings(earlier);
  const Settings after = settings(later);
  const auto [was, is] = std::ranges::mismatch(before, after);
  if (was != before.end() && is != after.end()) {
    const auto shown = [](const std::string& value) { return value.empty() ? "unset" : value; };
    return fmt::format("{} was {} and is now {}", was->first, shown(was->second),
                       shown(is->second));
  }
  if (!same_nodes(earlier.nodes, later.nodes)) return "the table of nodes has changed";
  if (later.replications < earlier.replications) {
    return fmt::format("replications was {} and is now {}; it may only grow", earlier.replications,
                       later.replications);
  }
  return std::nullopt;
}

}  // namespace vrbea::study
