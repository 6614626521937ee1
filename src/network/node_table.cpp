#include "network/node_table.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "network/levels.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace vrbea {
namespace {

std::string_view present_value(const NodeTable& table, const Attribute& attribute,
                               std::size_t node) {
  if (attribute[node].empty()) {
    throw InputError(fmt::format(
        "{} has no value for '{}', which the model uses. Fill it in or remove the node.",
        table.describe(node), attribute.name()));
  }
  return attribute[node];
}

}  // namespace

std::optional<bool> truth_in(std::string_view text) {
  if (text == "TRUE" || text == "True" || text == "true") return true;
  if (text == "FALSE" || text == "False" || text == "false") return false;
  return std::nullopt;
}

const Attribute& NodeTable::attribute(std::string_view name) const {
  if (std::ranges::count(attributes, name, &Attribute::name) > 1) {
    throw InputError(fmt::format("{} has more than one column called '{}'.", source, name));
  }
  std::vector<std::string> names;
  for (const Attribute& column : attributes) {
    if (column.name() == name) return column;
    names.push_back(column.name());
  }
  const auto alike = std::ranges::find(names, normalized(name));
  if (alike != names.end()) return attribute(*alike);
  if (names.empty()) {
    throw InputError(fmt::format(
        "the model uses the node attribute '{}', but the nodes have none. Give a node table with "
        "--nodes.",
        name));
  }
  throw InputError(fmt::format("{} has no attribute '{}'; it has {}.{}",
                               source.empty() ? "the node table" : source, name, listed(names),
                               suggestion(name, names)));
}

std::string NodeTable::describe(std::size_t node) const {
  std::string place = source;
  if (!place.empty() && !lines.empty()) place += fmt::format(":{}", lines[node]);
  return fmt::format("{}{}node '{}'", place, place.empty() ? "" : ": ", ids[node]);
}

std::vector<double> NodeTable::numbers(std::string_view name, std::optional<NodeRange> only) const {
  const Attribute& column = attribute(name);
  if (!column.doubt.empty()) throw InputError(column.doubt);
  std::vector<double> values(column.size());
  const auto [first, last] = only.value_or(NodeRange{0, static_cast<Node>(column.size())});
  for (Node node = first; node < last; ++node) {
    const std::string_view text = present_value(*this, column, node);
    std::optional<double> number = parse_number(text);
    if (const std::optional<bool> truth = truth_in(text)) number = *truth ? 1 : 0;
    if (!number) {
      throw InputError(fmt::format(
          "{} has '{}' for '{}', where the model needs a number. For categories, use nodefactor "
          "or nodematch.",
          describe(node), text, name));
    }
    values[node] = *number;
  }
  return values;
}

Factor NodeTable::factor(std::string_view name, std::optional<NodeRange> only) const {
  const Attribute& column = attribute(name);
  const NodeRange range = only.value_or(NodeRange{0, static_cast<Node>(column.size())});
  for (Node node = range.first; node < range.last; ++node) present_value(*this, column, node);
  return factor_of_texts(column, range, sorted_levels);
}

}  // namespace vrbea
