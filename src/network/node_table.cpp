#include "network/node_table.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <optional>
#include <unordered_map>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

const Attribute& find_attribute(const NodeTable& table, std::string_view name) {
  if (std::ranges::count(table.attributes, name, &Attribute::name) > 1) {
    throw InputError(fmt::format("{} has more than one column called '{}'.", table.source, name));
  }
  std::vector<std::string> names;
  for (const Attribute& attribute : table.attributes) {
    if (attribute.name() == name) return attribute;
    names.push_back(attribute.name());
  }
  if (names.empty()) {
    throw InputError(fmt::format(
        "the model uses the node attribute '{}', but the nodes have none. Give a node table with "
        "--nodes.",
        name));
  }
  throw InputError(fmt::format("{} has no attribute '{}'; it has {}.{}",
                               table.source.empty() ? "the node table" : table.source, name,
                               listed(names), suggestion(name, names)));
}

/// "nodes.csv:7: node 'Medici'", with as much of the place as is known.
std::string describe_node(const NodeTable& table, std::size_t node) {
  std::string place = table.source;
  if (!place.empty() && !table.lines.empty()) place += fmt::format(":{}", table.lines[node]);
  return fmt::format("{}{}node '{}'", place, place.empty() ? "" : ": ", table.ids[node]);
}

std::string_view present_value(const NodeTable& table, const Attribute& attribute,
                               std::size_t node) {
  if (attribute[node].empty()) {
    throw InputError(fmt::format(
        "{} has no value for '{}', which the model uses. Fill it in or remove the node.",
        describe_node(table, node), attribute.name()));
  }
  return attribute[node];
}

/// R's order in an English locale: letters without regard to case, then small before capital.
bool alphabetically_before(std::string_view a, std::string_view b) {
  const auto folded_less = [](unsigned char x, unsigned char y) {
    return std::tolower(x) < std::tolower(y);
  };
  if (std::ranges::lexicographical_compare(a, b, folded_less)) return true;
  return !std::ranges::lexicographical_compare(b, a, folded_less) && a > b;
}

}  // namespace

std::vector<double> NodeTable::numbers(std::string_view attribute) const {
  const Attribute& column = find_attribute(*this, attribute);
  if (!column.doubt.empty()) throw InputError(column.doubt);
  std::vector<double> values(column.size());
  for (std::size_t node = 0; node < values.size(); ++node) {
    const std::string_view text = present_value(*this, column, node);
    std::optional<double> number = parse_number(text);
    if (text == "TRUE" || text == "True" || text == "true") number = 1;
    if (text == "FALSE" || text == "False" || text == "false") number = 0;
    if (!number) {
      throw InputError(fmt::format(
          "{} has '{}' for '{}', where the model needs a number. For categories, use nodefactor "
          "or nodematch.",
          describe_node(*this, node), text, attribute));
    }
    values[node] = *number;
  }
  return values;
}

Factor NodeTable::factor(std::string_view attribute) const {
  const Attribute& column = find_attribute(*this, attribute);
  Factor result{.codes = std::vector<std::int32_t>(column.size())};
  std::vector<std::string_view> spellings;
  std::unordered_map<std::string_view, std::int32_t> code_of;
  for (std::size_t node = 0; node < column.size(); ++node) {
    const auto [entry, is_new] =
        code_of.try_emplace(present_value(*this, column, node), spellings.size());
    if (is_new) spellings.push_back(entry->first);
    result.codes[node] = entry->second;
  }

  // Past 2^53 a double no longer tells whole numbers apart, so such codes are compared as text.
  std::vector<double> values;
  for (const std::string_view spelling : spellings) {
    const std::optional<double> value = parse_number(spelling);
    if (value && std::abs(*value) < 0x1p53) values.push_back(*value);
  }
  const bool numeric = values.size() == spellings.size();
  const auto before = [&](std::int32_t a, std::int32_t b) {
    return numeric ? values[a] < values[b] : alphabetically_before(spellings[a], spellings[b]);
  };
  std::vector<std::int32_t> order(spellings.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), before);

  std::vector<std::int32_t> level_of(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (k == 0 || before(order[k - 1], order[k])) {  // 7 and 7.0 are one level
      result.levels.push_back(numeric ? fmt::format("{}", values[order[k]] + 0.0)
                                      : std::string(spellings[order[k]]));
    }
    level_of[order[k]] = static_cast<std::int32_t>(result.levels.size() - 1);
  }
  for (std::int32_t& code : result.codes) code = level_of[code];
  return result;
}

}  // namespace vrbea
