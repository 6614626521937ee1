#include "cli/help.hpp"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "model/term_list.hpp"
#include "read/plan/plan_reader.hpp"
#include "report/layout/text_table.hpp"
#include "support/text.hpp"

namespace vrbea::cli {
namespace {

std::string term_entry(const TermDescription& term) {
  const std::string call =
      term.arguments.empty() ? term.name : fmt::format("{}({})", term.name, term.arguments);
  const std::string aliases = term.aliases.empty() ? "" : ". Also called " + listed(term.aliases);
  return fmt::format("  {}\n      {}{}\n", call, term.description, aliases);
}

std::string networks_heading(std::string_view networks) {
  return networks == "any" ? "For any network:\n" : fmt::format("For {} networks:\n", networks);
}

std::string terms_help() {
  std::string text = report::wrapped(
      "A model is a sum of terms, written as in statnet's ergm: edges + nodematch(\"group\"). "
      "offset(TERM) takes its coefficient from --offset-coef. 'vrbea help TERM' shows one term.");
  const std::vector<TermDescription> terms = term_descriptions();
  for (const std::string_view networks : {"any", "undirected", "directed", "bipartite"}) {
    text += '\n' + networks_heading(networks);
    for (const TermDescription& term : terms) {
      if (term.networks == networks) text += term_entry(term);
    }
  }
  return text;
}

std::string key_entry(std::string_view name, std::string_view meaning, std::string_view fallback) {
  return fmt::format("  {:<15}{}{}\n", name, meaning,
                     fallback.empty() ? "" : fmt::format(" (default: {})", fallback));
}

std::string key_entries(std::span<const read::PlanKey> keys) {
  std::string text;
  for (const read::PlanKey& key : keys) text += key_entry(key.name, key.meaning, key.fallback);
  return text;
}

std::string plan_help() {
  std::string estimators;
  for (const std::string& key : read::estimator_keys()) {
    const Option* const option = find_option(key);
    estimators += option != nullptr ? key_entry(key, option->help, option->get({}))
                                    : key_entry(key, "Its name in reports", "its method");
  }
  return fmt::format(
      "A plan is the TOML file of 'vrbea study'.\n\nBefore the first table:\n{}\nIn a "
      "[[covariates]] table:\n{}\nIn an [[estimators]] table, where a list of values makes a "
      "sweep:\n{}",
      key_entries(read::plan_keys()), key_entries(read::covariate_keys()), estimators);
}

}  // namespace

std::vector<std::string> help_topics() {
  std::vector<std::string> topics{"terms", "plan"};
  for (const TermDescription& term : term_descriptions()) topics.push_back(term.name);
  return topics;
}

std::optional<std::string> help_on(std::string_view topic) {
  if (topic == "terms") return terms_help();
  if (topic == "plan") return plan_help();
  for (const TermDescription& term : term_descriptions()) {
    if (term.name == topic || std::ranges::count(term.aliases, topic) > 0)
      return networks_heading(term.networks) + term_entry(term);
  }
  return std::nullopt;
}

}  // namespace vrbea::cli
